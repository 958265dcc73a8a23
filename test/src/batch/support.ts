import assert from 'node:assert/strict';
import { frustumPlanes } from '../../../src/f64.js';
import { BoxSet, BoxTree, SphereSet } from '../../../src/index.js';
import { FLOAT32, plainProjection, type Random, roundingError, scale, subtract } from '../../oracle/index.js';

export const BACKENDS = ['simd', 'js'] as const;

/** Each class behind one face, where an item is its floats. */
export const KINDS = [BoxSet, BoxTree, SphereSet].map((type) => {
  const isSphere = type === SphereSet;
  const split = (item) => (isSphere ? [item.slice(0, 3), item[3]] : [item.slice(0, 3), item.slice(3)]);
  return {
    name: type.name,
    type,
    isSphere,
    floats: isSphere ? 4 : 6,
    add: (set, item) => set.add(...split(item)),
    set: (set, id, item) => set.set(id, ...split(item)),
    around: (centre, extent = 1) =>
      isSphere ? [...centre, extent] : [...centre.map((c) => c - extent), ...centre.map((c) => c + extent)],
  };
});
export type Kind = (typeof KINDS)[number];

export const VARIANTS = KINDS.flatMap((kind) => BACKENDS.map((backend) => ({ ...kind, backend })));

export function planesOf(viewProjection: ArrayLike<number>, depthRange = 0): Float64Array {
  const planes = new Float64Array(24);
  frustumPlanes(viewProjection, depthRange, planes);
  return planes;
}

/** At the origin, looking down -Z, with a 90° field of view, near 1 and far 100. */
export const PLAIN_PLANES = planesOf(plainProjection());
export const IN_VIEW = [0, 0, -10];
export const BEHIND = [0, 0, 10];

export const sorted = (ids: Uint32Array): number[] => [...ids.slice().sort()];

/** Small items all round the plain camera, of which about a tenth are visible. */
export function scatter(kind: Kind, random: Random, count: number): number[][] {
  const centre = () => [0, 1, 2].map(() => random.between(-120, 120));
  return Array.from({ length: count }, () => kind.around(centre(), random.between(0, 2)));
}

/** The padding is 7 roundings, and the error that it covers may point the same way. Normalising adds to that. */
export const EXTRA = roundingError(16, FLOAT32);
/** What the doubles below cannot tell apart. */
const EXACT = 2 ** -50;

/** One plane through a point, moved outward by `slack` and by what doubles may lose, and five that pass everything. */
export function planeThrough(point: number[], normal: number[], slack = 0): number[] {
  const terms = normal.map((n, axis) => n * point[axis]);
  const lost = EXACT * terms.reduce((sum, term) => sum + Math.abs(term), 0);
  return [...normal, lost + slack - (terms[0] + terms[1] + terms[2]), ...Array(5).fill([0, 0, 0, 1]).flat()];
}

/** An item whose deepest point along a normal is `point`. */
export function touching({ isSphere }: Kind, point: number[], normal: number[], extent: number): number[] {
  if (isSphere) return [...subtract(point, scale(normal, extent)), extent];
  const opposite = point.map((c, axis) => c - (normal[axis] < 0 ? -extent : extent));
  return [
    ...point.map((c, axis) => Math.min(c, opposite[axis])),
    ...point.map((c, axis) => Math.max(c, opposite[axis])),
  ];
}

/** How far an item reaches inside a plane, by trying every corner of a box. */
function depthInside(item: number[], x: number, y: number, z: number, w: number): number {
  if (item.length === 4)
    return x * item[0] + y * item[1] + z * item[2] + w + item[3] * Math.sqrt(x * x + y * y + z * z);
  let deepest = -Infinity;
  for (let i = 0; i < 8; i++) {
    deepest = Math.max(deepest, x * item[i & 1 ? 3 : 0] + y * item[i & 2 ? 4 : 1] + z * item[i & 4 ? 5 : 2] + w);
  }
  return deepest;
}

/** 'must' if an item must be kept, 'may' if it is outside by less than the margin, else 'not'. */
function allowedFor(item: number[], planes: ArrayLike<number>, margin?: number): 'must' | 'may' | 'not' {
  const isSphere = item.length === 4;
  if (isSphere ? item[3] < 0 : item[0] > item[3] || item[1] > item[4] || item[2] > item[5]) return 'not';
  const reach = (axis: number): number =>
    isSphere ? Math.abs(item[axis]) + item[3] : Math.max(Math.abs(item[axis]), Math.abs(item[axis + 3]));
  const [alongX, alongY, alongZ] = [reach(0), reach(1), reach(2)];
  if (!item.every(Number.isFinite)) return 'must';
  let allowed: 'must' | 'may' = 'must';
  for (let at = 0; at < 24; at += 4) {
    const [x, y, z, w] = [planes[at], planes[at + 1], planes[at + 2], planes[at + 3]];
    if (x === 0 && y === 0 && z === 0) continue;
    const terms = Math.abs(x) * alongX + Math.abs(y) * alongY + Math.abs(z) * alongZ + Math.abs(w);
    const depth = depthInside(item, x, y, z, w);
    if (depth < -(margin ?? EXTRA * terms) && Math.max(alongX, alongY, alongZ) <= 1e37) return 'not';
    if (depth < EXACT * terms) allowed = 'may';
  }
  return allowed;
}

/**
 * Holds a cull to geometry in doubles. `items` has a hole for each removed id.
 * @param margin How far outside a kept item may be, if not the share of the terms that the manual gives.
 */
export function expectCulled(
  ids: Uint32Array,
  items: (number[] | undefined)[],
  planes: ArrayLike<number>,
  margin?: number,
): void {
  const kept = new Uint8Array(items.length);
  for (const id of ids) assert(items[id] && kept[id]++ === 0, `Listed ${id} twice, or it is not in the set`);
  items.forEach((item, id) => {
    if (!item || allowedFor(item, planes, margin) !== (kept[id] ? 'not' : 'must')) return;
    assert.fail(`${kept[id] ? 'Kept' : 'Culled'} ${id}: ${item}, with the planes ${Array.from(planes)}`);
  });
}

/** Something to hold a class to, as plain data: vitest, `npm run mutate` and `npm run soak` all run the same ones. */
export interface BatchCheck {
  title: string;
  /** How many seeds the suite gives it. 1 for an example, which draws nothing. */
  seeds: number;
  /** Throws if the check fails. Returns how many times an item was held to a frustum. */
  run(kind: Kind, backends: readonly string[], random: Random): number;
}
