import assert from 'node:assert/strict';
import {
  add,
  cornersOf,
  dot,
  FLOAT64,
  multiply,
  plainProjection,
  type Random,
  randomAffine,
  randomDirection,
  randomRotation,
  scale,
  subtract,
  transform,
  translation,
} from '../../oracle/index.js';
import { type BatchCheck, expectCulled, planesOf, planeThrough, sorted, touching } from './support.js';

const ALL = new Float32Array(24);
/** A set's third cull in a row is the first to use its 16-bit copy. */
const CULLS = 6;

/** A double that 32 bits round as badly as they can, against `direction`: just past a power of two, and near a tie. */
function roundingAgainst(direction: number, power: number, random: Random): number {
  return Math.fround(power * random.between(1, 1.01)) + Math.sign(direction) * Math.abs(power) * 0.999 * 2 ** -24;
}

function randomFrustum(random: Random, eye: number[], size: number): Float64Array {
  const lens = { near: size / 50, far: size * random.magnitude(0.3, 30), orthographic: random.chance(0.3) };
  const half = lens.orthographic ? size / 2 : lens.near * random.magnitude(0.1, 5);
  const projection = plainProjection({ ...lens, left: -half, right: half, bottom: -half, top: half });
  return planesOf(multiply(projection, multiply(randomRotation(random), translation(scale(eye, -1)))));
}

export const checks: BatchCheck[] = [
  {
    title: 'items that only touch a plane are kept, even if every rounding is against them',
    seeds: 40,
    run(kind, backends, random) {
      // The plane goes through zero, so that its own offset has no padding to lend.
      const [x, y] = [0, 1].map(() => roundingAgainst(1, 0.5, random) * random.sign());
      const normal = [x, y, Math.sqrt(1 - x * x - y * y) * random.sign()];
      const power = 2 ** random.integer(-10, 26);
      const items = Array.from({ length: 300 }, (_, i) => {
        const [px, py] = [x, y].map((n) => roundingAgainst(n, (i % 2 ? power : -power) * Math.sign(n), random));
        const point = [px, py, (1e-14 * power - x * px - y * py) / normal[2]];
        return touching(kind, point, normal, random.pick([0, power * random.magnitude(1e-6, 1)]));
      });
      for (const backend of backends) {
        const set = kind.type.from(items.flat(), { backend });
        for (let i = 0; i < 3; i++) assert.equal(set.cull(planeThrough([0, 0, 0], normal)).length, items.length);
        set.dispose();
      }
      return items.length * backends.length;
    },
  },
  {
    // Seven roundings of 2^-24 can add up against an item, though chance almost never lines up more than three.
    title: 'each bound is padded by enough for every rounding, and by less than the manual allows',
    seeds: 1,
    run(kind, backends) {
      for (const backend of backends) {
        for (const normal of [0, 1, 2].flatMap((axis) =>
          [1, -1].map((sign) => [0, 1, 2].map((i) => sign * +(i === axis))),
        )) {
          for (const [centre, extent] of [
            [1.9375, 0],
            [0, 1.9375],
          ]) {
            const set = kind.type.from(Float32Array.from(kind.around(scale(normal, centre), extent)), { backend });
            // The plane's own offset is padded by two roundings.
            const keptAt = (roundings) =>
              set.cull(planeThrough(scale(normal, 1.9375 * (1 + roundings * 2 ** -24)), normal)).length;
            assert.deepEqual([keptAt(7 + 2), keptAt(12)], [1, 0]);
          }
        }
      }
      return 24 * backends.length;
    },
  },
  {
    title: 'a transform adds padding for each of its terms, whether they add up or cancel, and for the extent',
    seeds: 1,
    run(kind, backends) {
      const term = 1.9375;
      const cases = [0, 1, 2].flatMap((row) => {
        const pairs = [
          [0, 1],
          [0, 2],
          [0, 3],
          [1, 2],
          [1, 3],
          [2, 3],
        ].flatMap((columns) =>
          [
            [1, 1],
            [1, -1],
            [-1, 1],
            [-1, -1],
          ].map((signs) => {
            const [matrix, centre] = [Array(16).fill(0).with(15, 1), [0, 0, 0]];
            for (const [i, column] of columns.entries()) {
              matrix[4 * column + row] = column < 3 ? signs[i] / 4 : signs[i] * term;
              if (column < 3) centre[column] = 4 * term;
            }
            return {
              row,
              matrix,
              item: kind.around(centre, 0),
              middle: (signs[0] + signs[1]) * term,
              extent: 0,
              terms: 2 * term,
            };
          }),
        );
        const wide = [0, term].map((shift) => {
          const matrix = translation([shift, shift, shift]);
          return { row, matrix, item: kind.around([0, 0, 0], term), middle: shift, extent: term, terms: shift + term };
        });
        return [...pairs, ...wide];
      });
      for (const backend of backends) {
        const set = kind.type.from(kind.around([0, 0, 0]), { backend });
        for (const { row, matrix, item, middle, extent, terms } of cases) {
          set.setTransformed(Float32Array.from(item), Float32Array.from(matrix));
          for (const sign of [1, -1]) {
            const normal = [0, 0, 0].with(row, sign);
            const side = sign * middle + extent;
            // Seven roundings of the terms, less one that the sums may lose, and seven of the result as for any bound.
            const padded = side + (6 * terms + 7 * Math.abs(side)) * 2 ** -24;
            assert.equal(set.cull(planeThrough(scale(normal, padded), normal)).length, 1, `${item} under ${matrix}`);
          }
        }
      }
      return 2 * cases.length * backends.length;
    },
  },
  {
    title:
      'a transformed item that only touches a plane is kept, also when terms cancel, and one clearly outside is not',
    seeds: 12,
    run(kind, backends, random) {
      const sets = backends.map((backend) => kind.type.from(kind.around([0, 0, 0]), { backend }));
      const count = 60;
      for (let i = 0; i < count; i++) {
        const centre = scale(randomDirection(random), random.magnitude(1e-3, 1e8));
        const linear = random.chance(0.5) ? randomAffine(random, FLOAT64) : randomRotation(random);
        const shift = random.pick([scale(centre, -1), scale(randomDirection(random), random.magnitude(1, 1e8))]);
        const array = random.pick([Float32Array, Float32Array, Float64Array]);
        const matrix = array.from(multiply(linear, translation(shift)));
        const item = random
          .pick([array, Float64Array])
          .from(kind.around(centre, random.pick([0, random.magnitude(1e-3, 1e3)])));

        // Along an axis a box's bounds are tight, so the same plane shows that they are not too large.
        const axis = random.integer(0, 5);
        const normal = axis < 3 ? [0, 1, 2].map((k) => (k === axis ? random.sign() : 0)) : randomDirection(random);
        const pulledBack = [0, 4, 8].map((column) => dot([...matrix.subarray(column, column + 3)], normal));
        const low = [...item.subarray(0, 3)];
        const points = kind.isSphere
          ? [add(low, scale(pulledBack, item[3] / (Math.hypot(...pulledBack) || 1)))]
          : cornersOf({ min: low, max: [...item.subarray(3)] });
        const placed = points.map((point) => transform([...matrix], point).slice(0, 3));
        const [deepest] = placed.sort((a, b) => dot(subtract(b, a), normal));
        const stretch = Math.hypot(...matrix.subarray(0, 12));
        const terms = stretch * Math.hypot(...item) + Math.hypot(...matrix.subarray(12, 15));
        const loose = kind.isSphere ? 2 * stretch * item[3] : axis < 3 ? 0 : Infinity;
        for (const set of sets) {
          set.setTransformed(item, matrix);
          assert.equal(
            set.cull(planeThrough(deepest, normal, 1e-15 * terms)).length,
            1,
            `Culled ${item} under ${matrix}`,
          );
          const clear = planeThrough(deepest, normal, -4e-6 * terms - loose - 1e-30);
          assert.equal(set.cull(clear).length, 0, `Kept ${item} under ${matrix}`);
        }
      }
      for (const set of sets) set.dispose();
      return 2 * count * sets.length;
    },
  },
  {
    title: 'in a scene of any shape, place and order, each back end gives the same ids, which geometry allows',
    seeds: 16,
    run(kind, backends, random) {
      const size = random.magnitude(1e-3, 1e7);
      const middle = scale(randomDirection(random), size * random.pick([0, 0, 1, 1e3, 1e5]));
      const sides = [0, 1, 2].map(() => size * random.pick([1, 1, 1, 0.01, 0]));
      const place = () => middle.map((c, axis) => c + sides[axis] * random.between(-1, 1));
      const frusta = Array.from({ length: CULLS }, () => randomFrustum(random, place(), size));
      const array = random.pick([Float32Array, Float64Array]);
      const draw = () => {
        const extent = size * random.pick([0, random.magnitude(1e-5, random.chance(0.02) ? 10 : 0.05)]);
        if (random.chance(0.01))
          return kind.around(scale(randomDirection(random), size * random.magnitude(1, 1e6)), extent);
        if (random.chance(0.5)) return kind.around(place(), extent);
        // Within a few cells of the 16-bit grid from a plane.
        const [x, y, z, w] = random.pick(frusta).slice(4 * random.integer(0, 5));
        const point = place();
        const depth = dot([x, y, z], point) + w + size * random.sign() * random.magnitude(1e-8, 1e-3);
        return touching(
          kind,
          Math.abs(depth) < size ? subtract(point, scale([x, y, z], depth)) : point,
          [x, y, z],
          extent,
        );
      };
      const items = Array.from({ length: random.pick([40, 700, 1500]) }, () => [...array.from(draw())]);
      if (random.chance(0.5)) items.sort((a, b) => a[0] - b[0]);
      const sets = backends.map((backend) => kind.type.from(array.from(items.flat()), { backend }));
      for (const planes of frusta) {
        const [moved, removed] = [0, 1].map(() => random.integer(0, items.length - 1));
        items[moved] &&= draw();
        for (const set of sets) if (items[moved]) kind.set(set, moved, items[moved]);
        for (const set of sets) if (items[removed]) set.remove(removed);
        items[removed] = undefined;
        const [ids, ...others] = sets.map((set) => set.cull(planes));
        for (const other of others) assert.deepEqual(other, ids);
        expectCulled(ids, items, planes);
      }
      for (const set of sets) set.dispose();
      return items.length * CULLS * sets.length;
    },
  },
  {
    title: 'an item that is NaN, infinite or huge on any one axis is kept, and one that is empty on any is culled',
    seeds: 1,
    run({ type, isSphere, floats, around }, backends) {
      const limit = isSphere ? 1e37 : 1e38;
      const changed = (i, value) => around([0, 0, 0]).with(i, value);
      const outward = (i) => (isSphere || i >= 3 ? 1 : -1);
      const each = (make) => Array.from({ length: floats }, (_, i) => changed(i, make(i)));
      const kept = [NaN, Infinity, 1.1 * limit].flatMap((value) => each((i) => outward(i) * value));
      if (isSphere) kept.push(...[0, 1, 2].map((axis) => [0, 0, 0, 0].with(axis, -1.1 * limit)));
      const finite = [...each((i) => outward(i) * Math.fround(limit)), around([0, 0, 0], 0)];
      const empty = isSphere ? [changed(3, -1e-30), changed(3, -Infinity)] : each((i) => -2 * outward(i));
      const items = Float32Array.from([...kept, ...finite, ...empty].flat());
      const identities = Float32Array.from({ length: (items.length / floats) * 16 }, (_, i) => +((i % 16) % 5 === 0));
      // An empty item stays empty wherever its matrix would put its bounds.
      const moved = translation([50, -50, 50]);
      const upTo = (count) => Array.from({ length: count }, (_, id) => id);
      for (const backend of backends) {
        const [plain, placed] = [type.from(items, { backend }), type.fromTransformed(items, identities, { backend })];
        for (const set of [plain, placed]) assert.deepEqual(sorted(set.cull(ALL)), upTo(kept.length + finite.length));
        const gone = type.fromTransformed(
          Float32Array.from(empty.flat()),
          Float32Array.from(empty.flatMap(() => moved)),
          { backend },
        );
        assert.equal(gone.cull(ALL).length, 0);
        for (const axis of [0, 1, 2]) {
          for (const sign of [1, -1]) {
            const beyond = [...[0, 1, 2].map((i) => sign * +(i === axis)), -1.9e38, ...ALL.subarray(4)];
            assert.deepEqual(sorted(plain.cull(beyond)), upTo(kept.length));
            assert.deepEqual(sorted(placed.cull(beyond)).slice(0, kept.length), upTo(kept.length));
          }
        }
      }
      return (14 * backends.length * items.length) / floats;
    },
  },
];
