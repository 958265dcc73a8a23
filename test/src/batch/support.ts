import { expect } from 'vitest';
import { frustumPlanes } from '../../../src/f64.js';
import { BoxSet, BoxTree, SphereSet } from '../../../src/index.js';
import {
  classifyPoints,
  cornersOf,
  FLOAT32,
  type HalfSpace,
  halfSpacesOfPlanes,
  length,
  plainProjection,
  polesOf,
  type Random,
  reachOf,
  roundingError,
} from '../../oracle/index.js';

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
/** What the oracle's own doubles cannot tell apart. */
const EXACT = roundingError(0, FLOAT32);

/** Whether an item must be kept, and whether it may be. */
function allowedFor(item: number[], halfSpaces: HalfSpace[]): { must: boolean; may: boolean } {
  const isSphere = item.length === 4;
  const isEmpty = isSphere ? item[3] < 0 : [0, 1, 2].some((axis) => item[axis] > item[axis + 3]);
  if (isEmpty) return { must: false, may: false };
  if (!item.every(Number.isFinite)) return { must: true, may: true };
  const points = isSphere
    ? polesOf({ centre: item.slice(0, 3), radius: item[3] }, halfSpaces)
    : cornersOf({ min: item.slice(0, 3), max: item.slice(3) });
  const reach = reachOf(points);
  const classify = (error: number) =>
    classifyPoints(
      points,
      halfSpaces,
      halfSpaces.map(({ slack }) => slack(reach, error)),
    );
  return { must: classify(EXACT).least >= 0, may: Math.max(...reach) > 1e37 || classify(EXTRA).most >= 0 };
}

/** Holds a cull to the oracle. `items` has a hole for each removed id. */
export function expectCulled(ids: Uint32Array, items: (number[] | undefined)[], planes: ArrayLike<number>): void {
  const halfSpaces = halfSpacesOfPlanes(planes).filter(({ gradient }) => length(gradient) > 0);
  const kept = new Set(ids);
  const faults = [...kept].filter((id) => !items[id]).map((id) => `listed ${id}, which is not in the set`);
  if (kept.size < ids.length) faults.push('listed an id twice');
  items.forEach((item, id) => {
    const { must, may } = item ? allowedFor(item, halfSpaces) : { must: false, may: true };
    if (kept.has(id) ? !may : must) faults.push(`${must ? 'culled' : 'kept'} ${id}: ${item}`);
  });
  expect(faults.slice(0, 3)).toEqual([]);
}
