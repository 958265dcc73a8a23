import { describe, expect, test } from 'vitest';
import { indexOfSlot } from '../../../src/batch/shapes.js';
import { BoxTree } from '../../../src/index.js';
import { add, multiply, plainProjection, Random, scale, translation } from '../../oracle/index.js';
import { PLAIN_SCREEN as SCREEN } from './screen.checks.js';
import { BACKENDS, IN_VIEW, KINDS, PLAIN_PLANES, planesOf, scatter, sorted, VARIANTS } from './support.js';

/** Stands in for an OcclusionBuffer: an endless wall that hides all that lies wholly beyond `wallZ`. */
function wallAt(wallZ: number) {
  const verdicts = new Uint8Array(256);
  return {
    asked: 0,
    testQuads(quads, floats, count, origin) {
      expect(count).toBeLessThanOrEqual(256);
      this.asked += count;
      // Answers past the count mean nothing.
      verdicts.fill(1);
      for (let i = 0; i < count; i++) {
        const at = indexOfSlot(i, floats);
        const nearestZ = origin[2] + (floats === 6 ? quads[at + 20] : quads[at + 8] + quads[at + 12]);
        verdicts[i] = Number(nearestZ >= wallZ);
      }
      return verdicts;
    },
  };
}

describe.each(VARIANTS)('$name on $backend', (kind) => {
  const { type, name, backend, around, isSphere } = kind;
  const nearestZ = (item) => (isSphere ? item[2] + item[3] : item[5]);

  test.each([0, 1, 130, 9000])('of %d items, a buffer leaves those in the frustum that it does not hide', (count) => {
    const items = scatter(kind, new Random(count), count);
    const set = type.from(items.flat(), { backend });
    const inFrustum = [...set.cull(PLAIN_PLANES)];
    const expected = inFrustum.filter((id) => nearestZ(items[id]) >= -80);
    expect([...set.cull(PLAIN_PLANES, wallAt(-80))]).toEqual(expected);
    const { ids, sizes } = structuredClone(set.cullToScreen(PLAIN_PLANES, SCREEN, wallAt(-80)));
    const all = set.cullToScreen(PLAIN_PLANES, SCREEN);
    expect([...ids]).toEqual(expected);
    expect([...sizes]).toEqual(expected.map((id) => all.sizes[inFrustum.indexOf(id)]));
    expect([...all.ids]).toEqual(inFrustum);
  });

  test('a buffer sees items that were just moved, and none that was removed', () => {
    const set = type.from(
      [IN_VIEW, IN_VIEW, [0, 0, -50], IN_VIEW].flatMap((at) => around(at)),
      { backend },
    );
    kind.set(set, 0, around([0, 0, -50]));
    kind.set(set, 2, around(IN_VIEW));
    set.remove(1);
    expect(sorted(set.cull(PLAIN_PLANES, wallAt(-20)))).toEqual([2, 3]);
  });

  test('a buffer is told where a far set is measured from', () => {
    const eye = [1e8, -1e8, 1e8];
    const set = type.from(
      [-10, -20.9, -21.1].flatMap((z) => around(add(eye, [0, 0, z]))),
      { backend },
    );
    const planes = planesOf(multiply(plainProjection(), translation(scale(eye, -1))));
    expect(sorted(set.cull(planes, wallAt(1e8 - 20)))).toEqual([0, 1]);
  });

  test('a buffer that throws part of the way leaves nothing behind', () => {
    const set = type.from(scatter(kind, new Random(1), 30_000).flat(), { backend });
    const wall = wallAt(-1e3);
    const failing = {
      testQuads(...args) {
        if (wall.asked > 2000) throw new Error('disposed');
        return wall.testQuads(...args);
      },
    };
    expect(() => set.cull(PLAIN_PLANES, failing)).toThrow('disposed');
    expect(set.cull([...PLAIN_PLANES.subarray(0, 20), 0, 0, 0, -1])).toHaveLength(0);
  });

  test('what is not a buffer is refused, but the index that map passes is ignored', () => {
    const set = type.from(around(IN_VIEW), { backend });
    expect(() => set.cull(PLAIN_PLANES, {})).toThrow(`${name}.cull: buffer must be an OcclusionBuffer`);
    expect(() => set.cullToScreen(PLAIN_PLANES, SCREEN, true)).toThrow(`${name}.cullToScreen: buffer must be`);
    expect([PLAIN_PLANES, PLAIN_PLANES].map(set.cull, set).join()).toBe('0,0');
  });
});

test.each(BACKENDS)('a tree on %s does not ask about the boxes under a hidden subtree', (backend) => {
  const tree = BoxTree.from(scatter(KINDS[1], new Random(2), 30_000).flat(), { backend });
  const wall = wallAt(-10);
  tree.cull(PLAIN_PLANES, wall);
  expect(wall.asked).toBeLessThan(tree.cull(PLAIN_PLANES).length / 10);
});
