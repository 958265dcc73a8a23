import { mat4, quat } from 'gl-matrix';
import { max, mean, median, quantile } from 'simple-statistics';
import * as cullkit from '../../src/index.js';
import { markdownTable } from '../docs/sections.js';
import type { Sighting } from './sightings.js';

const POLYGON_SIDES = [4, 6, 8, 12, 16, 32, 64, 128];

type Project = (sighting: Sighting, rect: number[]) => boolean;

export const exactBox: Project = ({ min, max, znear, vp }, rect) => cullkit.projectBox(min, max, znear, vp, rect);
export const approximateBox: Project = ({ min, max, camera, znear, P00, P11 }, rect) =>
  cullkit.projectBoxApprox(min, max, camera.view, znear, P00, P11, rect);
export const exactSphere: Project = ({ sphere, camera, znear, P00, P11 }, rect) =>
  cullkit.projectSphere(sphere, sphere[3], camera.view, znear, P00, P11, rect);
export const viewCube: Project = ({ sphere, camera, znear, P00, P11 }, rect) =>
  cullkit.projectSphereApprox(sphere, sphere[3], camera.view, znear, P00, P11, rect);

function worldCube(project: Project): Project {
  return (sighting, rect) => {
    const [min, max] = [-1, 1].map((sign) => sighting.sphere.slice(0, 3).map((at) => at + sign * sighting.sphere[3]));
    return project({ ...sighting, min, max }, rect);
  };
}

/** The box turned about its centre, by angles that its position scrambles. */
function tumbled(project: Project): Project {
  return (sighting, rect) => {
    const centre = sighting.min.map((low, k) => (low + sighting.max[k]) / 2);
    const [x, y, z] = centre.map((at) => (at * 1e6) % 360);
    const turn = mat4.fromRotationTranslationScaleOrigin([], quat.fromEuler([], x, y, z), [0, 0, 0], [1, 1, 1], centre);
    const [view, vp] = [sighting.camera.view, sighting.vp].map((m) => mat4.multiply([], m, turn) as number[]);
    return project({ ...sighting, vp, camera: { ...sighting.camera, view } }, rect);
  };
}

/** NaN if there is no rect. */
function areaOf(project: Project, sighting: Sighting): number {
  const rect: number[] = [];
  return project(sighting, rect) ? (rect[2] - rect[0]) * (rect[3] - rect[1]) : NaN;
}

function ratioCells(ratios: number[], digits: number): string[] {
  const finite = ratios.filter(Number.isFinite);
  return [median, mean, (all: number[]) => quantile(all, 0.95), max].map(
    (statistic) => `${statistic(finite).toFixed(digits)}x`,
  );
}

function areaTable(visible: Sighting[]): string {
  const rows: [string, Project, Project, string][] = [
    ['`projectBoxApprox` over `projectBox`', approximateBox, exactBox, 'about 1.65x'],
    ['The same, with each box turned at random', tumbled(approximateBox), tumbled(exactBox), 'about 1.65x'],
    [
      '`projectSphereApprox` over `projectSphere`: a view-space cube',
      viewCube,
      exactSphere,
      'about 1.65x; up to about 2x',
    ],
    ['`projectBox` of a world-space cube over `projectSphere`', worldCube(exactBox), exactSphere, 'up to about 2x'],
  ];
  return markdownTable(
    ['Area', 'Median', 'Mean', '95th percentile', 'Worst', 'Published'],
    rows.map(([label, loose, tight, published]) => {
      const ratios = visible.map((sighting) => areaOf(loose, sighting) / areaOf(tight, sighting));
      return [label, ...ratioCells(ratios, 2), published];
    }),
    [1, 2, 3, 4],
  );
}

/** The polygon's area over that of the ellipse that the sphere projects to. NaN if the near plane cuts it. */
function polygonRatio({ sphere, camera, znear }: Sighting, sides: number): number {
  const [x, y, z, r] = cullkit.transformSphere(sphere, sphere[3], camera.view);
  if (-z - r < znear) return NaN;
  const outline = Array.from({ length: sides }, (_, i) => {
    const vertex = cullkit.spherePolygonVertex([x, y, z], r, znear, sides, i);
    return [vertex[0] / vertex[2] - x / z, vertex[1] / vertex[2] - y / z];
  });
  const area = outline.reduce(
    (sum, [u, v], i) => sum + (u * outline[(i + 1) % sides][1] - v * outline[(i + 1) % sides][0]) / 2,
    0,
  );
  return area / ((Math.PI * r * r * Math.sqrt(x * x + y * y + z * z - r * r)) / (z * z - r * r) ** 1.5);
}

function polygonTable(visible: Sighting[]): string {
  return markdownTable(
    ['Sides', 'Median', 'Mean', '95th percentile', 'Worst', 'Around a circle'],
    POLYGON_SIDES.map((sides) => [
      sides,
      ...ratioCells(
        visible.map((sighting) => polygonRatio(sighting, sides)),
        4,
      ),
      `${((sides / Math.PI) * Math.tan(Math.PI / sides)).toFixed(4)}x`,
    ]),
    [0, 1, 2, 3, 4, 5],
  );
}

function falsePositiveTable(sightings: Sighting[], visible: Sighting[]): string {
  const inObjectSpace = ({ object, vp }: Sighting): boolean =>
    cullkit.boxInFrustumExact(
      object.min,
      object.max,
      mat4.multiply([], vp, object.world) as number[],
      cullkit.DepthRange.NegativeOneToOne,
    );
  const count = (keeps: (sighting: Sighting) => boolean): number => sightings.filter(keeps).length;
  const exactOriented = count(inObjectSpace);
  const rows: [string, string, number, number][] = [
    [
      'World-space box',
      'boxInFrustum',
      count(({ min, max, planes }) => cullkit.boxInFrustum(min, max, planes)),
      visible.length,
    ],
    [
      'Object-space box',
      'orientedBoxInFrustum',
      count(({ object, planes }) => cullkit.orientedBoxInFrustum(object.min, object.max, object.world, planes)),
      exactOriented,
    ],
  ];
  return markdownTable(
    ['Bounds', 'Plane test', 'It keeps', '`boxInFrustumExact` keeps', 'False positives'],
    rows.map(([bounds, name, kept, exact]) => [
      bounds,
      `\`${name}\``,
      kept.toLocaleString('en'),
      exact.toLocaleString('en'),
      `${kept - exact} (${((100 * (kept - exact)) / kept).toFixed(2)}%)`,
    ]),
    [2, 3, 4],
  );
}

export function tightnessSections(sightings: Sighting[], visible: Sighting[]): Record<string, string> {
  return {
    areas: areaTable(visible),
    polygons: polygonTable(visible),
    'false-positives': falsePositiveTable(sightings, visible),
  };
}
