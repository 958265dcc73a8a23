import { mat4, vec3 } from 'gl-matrix';
import * as cullkit from '../../src/index.js';

const PANEL = { width: 440, height: 330, legend: 84, gap: 16 };
const ZNEAR = 0.1;
const PROJECTION = mat4.perspectiveNO([], Math.PI / 2.4, PANEL.width / PANEL.height, ZNEAR, 100) as number[];
const [P00, P11] = [PROJECTION[0], PROJECTION[5]];

/** From Okabe and Ito's palette for colour-blind readers. The dashes tell them apart in grey too. */
const STROKES = {
  exact: 'stroke="#0072b2"',
  approximate: 'stroke="#d55e00" stroke-dasharray="8 4"',
  polygon: 'stroke="#009e73" stroke-dasharray="2 3" stroke-linecap="round"',
};

type Point = [number, number];

interface Bound {
  label: string;
  stroke: string;
  outline: Point[];
}

function toPixels(u: number, v: number): Point {
  return [u * PANEL.width, (1 - v) * PANEL.height];
}

function onScreen(point: ArrayLike<number>, m: number[]): Point {
  const [x, y] = vec3.transformMat4([], [point[0], point[1], point[2]], m);
  return toPixels(x / 2 + 0.5, y / 2 + 0.5);
}

function rectOutline(project: (rect: number[]) => boolean): Point[] {
  const rect: number[] = [];
  project(rect);
  const [left, bottom, right, top] = rect;
  return [toPixels(left, bottom), toPixels(right, bottom), toPixels(right, top), toPixels(left, top)];
}

function path(points: Point[]): string {
  return `M${points.map((point) => point.map((at) => at.toFixed(1)).join(' ')).join('L')}`;
}

function panel(column: number, shape: string, bounds: Bound[]): string {
  const drawn = bounds.map(({ label, stroke, outline }, row) => {
    const y = PANEL.height + 22 + 22 * row;
    return [
      `<path d="${path(outline)}ZM4 ${y}h32" fill="none" stroke-width="2" ${stroke}/>`,
      `<text x="46" y="${y + 5}">${label}</text>`,
    ].join('\n');
  });
  return [
    `<g transform="translate(${PANEL.gap + column * (PANEL.width + PANEL.gap)} ${PANEL.gap})">`,
    `<rect width="${PANEL.width}" height="${PANEL.height}" fill="#f6f8fa" stroke="#d0d7de"/>`,
    shape,
    ...drawn,
    '</g>',
  ].join('\n');
}

function spherePanel(): string {
  const [centre, radius] = [[0.7, 0.1, -4], 1.55];
  const view = mat4.identity([]) as number[];
  const polygon = (sides: number): Point[] =>
    Array.from({ length: sides }, (_, i) =>
      onScreen(cullkit.spherePolygonVertex(centre, radius, ZNEAR, sides, i), PROJECTION),
    );
  return panel(0, `<path d="${path(polygon(96))}Z" fill="#d0d7de" stroke="#57606a"/>`, [
    {
      label: 'projectSphere',
      stroke: STROKES.exact,
      outline: rectOutline((rect) => cullkit.projectSphere(centre, radius, view, ZNEAR, P00, P11, rect)),
    },
    {
      label: 'projectSphereApprox',
      stroke: STROKES.approximate,
      outline: rectOutline((rect) => cullkit.projectSphereApprox(centre, radius, view, ZNEAR, P00, P11, rect)),
    },
    { label: 'spherePolygonVertex, 6 sides', stroke: STROKES.polygon, outline: polygon(6) },
  ]);
}

function boxPanel(): string {
  const [min, max] = [
    [-1.3, -0.6, -0.7],
    [1.3, 0.6, 0.7],
  ];
  const view = mat4.lookAt([], [1.9, 1.4, 2.6], [0.1, -0.15, 0.2], [0, 1, 0]) as number[];
  const vp = mat4.multiply([], PROJECTION, view) as number[];
  const corner = (i: number): Point => onScreen(cullkit.aabbCorner(min, max, i), vp);
  const faces = [
    [1, 3, 7, 5],
    [2, 3, 7, 6],
    [4, 5, 7, 6],
  ].map((face) => `<path d="${path(face.map(corner))}Z" fill="#d0d7de"/>`);
  const edges = Array.from({ length: 12 }, (_, edge) =>
    path([0, 1].map((end) => onScreen(cullkit.aabbEdgeVertex(min, max, 2 * edge + end), vp))),
  );
  return panel(1, [...faces, `<path d="${edges.join('')}" stroke="#57606a"/>`].join('\n'), [
    {
      label: 'projectBox',
      stroke: STROKES.exact,
      outline: rectOutline((rect) => cullkit.projectBox(min, max, ZNEAR, vp, rect)),
    },
    {
      label: 'projectBoxApprox',
      stroke: STROKES.approximate,
      outline: rectOutline((rect) => cullkit.projectBoxApprox(min, max, view, ZNEAR, P00, P11, rect)),
    },
  ]);
}

/** Two screens, with the bounds that the twins give around a sphere and a box. */
export function boundsPicture(): string {
  const [width, height] = [2 * PANEL.width + 3 * PANEL.gap, PANEL.height + PANEL.legend + PANEL.gap];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" font-family="ui-monospace, Menlo, Consolas, monospace" font-size="15" fill="#1f2328">`,
    '<title>Exact and approximate screen bounds around a sphere and a box</title>',
    `<rect width="${width}" height="${height}" rx="8" fill="#fff"/>`,
    spherePanel(),
    boxPanel(),
    '</svg>\n',
  ].join('\n');
}
