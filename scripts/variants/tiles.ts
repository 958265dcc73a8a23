import { vec3 } from 'gl-matrix';
import { median } from 'simple-statistics';
import { projectSphereClipped, sphereInFrustum, tileRange, transformSphere } from '../../src/index.js';
import { markdownTable } from '../docs/sections.js';
import type { Sighting } from './sightings.js';

const VIEWPORT = [1920, 1080];
const TILE = 64;
const [COLUMNS, ROWS] = VIEWPORT.map((pixels) => Math.ceil(pixels / TILE));
const TIMED_ROUNDS = 7;

interface Light {
  /** In view space. */
  centre: number[];
  radius: number;
  znear: number;
  projection: number[];
  /** The view-space planes of each tile, row by row. */
  tiles: number[][];
}

/** Calls `add` with each tile that it gives the light. */
type Method = (light: Light, add: (tile: number) => void) => void;

/** Four sides and the near plane. The sixth passes everything, as a rect knows no far plane. */
function tilePlanes({ P00, P11, znear }: Sighting): number[][] {
  const side = (axis: number, tile: number, sign: number): number[] => {
    const slope = (2 * Math.min((tile * TILE) / VIEWPORT[axis], 1) - 1) / [P00, P11][axis];
    return [1 - axis, axis, slope, 0].map((part) => (sign * part) / Math.hypot(1, slope));
  };
  return Array.from({ length: COLUMNS * ROWS }, (_, i) => {
    const sides = [i % COLUMNS, Math.floor(i / COLUMNS)].flatMap((at, axis) => [
      side(axis, at, 1),
      side(axis, at + 1, -1),
    ]);
    return [...sides.flat(), 0, 0, -1, -znear, 0, 0, 0, 1];
  });
}

const byFrustums: Method = ({ centre, radius, tiles }, add) => {
  for (let tile = 0; tile < tiles.length; tile++) if (sphereInFrustum(centre, radius, tiles[tile])) add(tile);
};

const [rect, range, tileSize]: number[][] = [[], [], [TILE, TILE]];
const byRect: Method = ({ centre, radius, znear, projection }, add) => {
  tileRange(projectSphereClipped(centre, radius, znear, projection, rect), VIEWPORT, tileSize, range);
  for (let y = range[1]; y <= range[3]; y++) for (let x = range[0]; x <= range[2]; x++) add(y * COLUMNS + x);
};

const METHODS: Record<string, Method> = {
  "`sphereInFrustum` on each tile's planes": byFrustums,
  '`projectSphereClipped`, then `tileRange`': byRect,
};

/** The planes of a tile that meet in each of its faces, edges and corners. */
const FEATURES = '0 1 2 3 4 02 03 12 13 04 14 24 34 024 034 124 134'.split(' ').map((list) => [...list].map(Number));

/** From a point to the nearest point of a tile's frustum, which is its projection on a face, an edge or a corner. */
export function distanceToTile(point: number[], planes: number[]): number {
  const heightOver = (plane: number, at: number[]): number =>
    vec3.dot(planes.slice(4 * plane), at) + planes[4 * plane + 3];
  const distances = [[], ...FEATURES].map((feature) => {
    const nearest = [...point];
    const directions: number[][] = [];
    for (const plane of feature) {
      // The part of the normal that stays within the planes so far.
      const normal = planes.slice(4 * plane, 4 * plane + 3);
      const direction = [...normal];
      for (const used of directions) vec3.scaleAndAdd(direction, direction, used, -vec3.dot(normal, used));
      directions.push(vec3.normalize(direction, direction) as number[]);
      vec3.scaleAndAdd(nearest, nearest, direction, -heightOver(plane, nearest) / vec3.dot(direction, normal));
    }
    const isInside = [0, 1, 2, 3, 4].every((plane) => feature.includes(plane) || heightOver(plane, nearest) >= 0);
    return isInside ? vec3.distance(point, nearest) : Infinity;
  });
  return Math.min(...distances);
}

function lightsOf(visible: Sighting[]): Light[] {
  const tilesByCamera = new Map<Sighting['camera'], number[][]>();
  return visible.map((sighting) => {
    const { sphere, camera, znear } = sighting;
    const tiles = tilesByCamera.get(camera) ?? tilePlanes(sighting);
    tilesByCamera.set(camera, tiles);
    const [x, y, z, radius] = transformSphere(sphere, sphere[3], camera.view);
    return { centre: [x, y, z], radius, znear, projection: [...camera.projection], tiles };
  });
}

function tilesOf(light: Light, method: Method): number[] {
  const found: number[] = [];
  method(light, (tile) => found.push(tile));
  return found;
}

/** Under this share of its radius, rounding decides whether a light reaches a tile. */
const TOUCHING = 1e-4;

export function tileTable(visible: Sighting[]): string {
  const lights = lightsOf(visible);
  const crosses = ({ centre, radius, znear }: Light): boolean => -centre[2] - radius < znear;
  const groups = {
    'Clear of the near plane': lights.filter((light) => !crosses(light)),
    'Across it': lights.filter(crosses),
  };
  const rows = Object.entries(groups).map(([name, group]) => {
    let reached = 0;
    const given = Object.keys(METHODS).map(() => 0);
    for (const light of group) {
      const lists = Object.values(METHODS).map((method) => new Set(tilesOf(light, method)));
      for (const [i, list] of lists.entries()) given[i] += list.size;
      for (const tile of new Set(lists.flatMap((list) => [...list]))) {
        const depth = 1 - distanceToTile(light.centre, light.tiles[tile]) / light.radius;
        if (depth >= 0) reached++;
        if (depth > TOUCHING && !lists.every((list) => list.has(tile)))
          throw new Error('A light lost a tile that it reaches.');
      }
    }
    const extra = given.map(
      (count) => `${count.toLocaleString('en')} (+${((100 * count) / reached - 100).toFixed(1)}%)`,
    );
    return [name, group.length.toLocaleString('en'), reached.toLocaleString('en'), ...extra];
  });
  return markdownTable(['Spheres', 'Count', 'Tiles reached', ...Object.keys(METHODS)], rows, [1, 2, 3, 4]);
}

export function tileTimes(visible: Sighting[]): string {
  const lights = lightsOf(visible);
  const counts = new Uint32Array(COLUMNS * ROWS);
  const add = (tile: number): number => counts[tile]++;
  const rounds = Array.from({ length: TIMED_ROUNDS }, () =>
    Object.values(METHODS).map((method) => {
      const start = performance.now();
      for (const light of lights) method(light, add);
      return (1e3 * (performance.now() - start)) / lights.length;
    }),
  );
  const [frustums, rects] = [0, 1].map((i) => median(rounds.map((round) => round[i])));
  return (
    `With the twins in Node, testing all ${counts.length} tiles takes ${frustums.toFixed(1)} µs a sphere, and the rect ` +
    `${rects.toFixed(2)} µs: ${Math.round(frustums / rects)} times less. Both include adding the sphere to its tiles. ` +
    `These are medians of ${TIMED_ROUNDS} interleaved rounds.`
  );
}
