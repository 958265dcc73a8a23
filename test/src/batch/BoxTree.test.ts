import { describe, expect, test, vi } from 'vitest';
import { hilbertOrder } from '../../../src/batch/hilbertOrder.js';
import { indexOfSlot } from '../../../src/batch/shapes.js';
import { BoxTree } from '../../../src/index.js';
import { Random } from '../../oracle/index.js';
import { BACKENDS, expectCulled, KINDS, PLAIN_PLANES, scatter } from './support.js';

const [, kind] = KINDS;

describe('the order of the leaves', () => {
  function orderOf(points: number[][]): number[][] {
    const items = new Float32Array(6 * points.length + 24);
    points.forEach((point, slot) => {
      for (let i = 0; i < 6; i++) items[indexOfSlot(slot, 6) + 4 * i] = point[i % 3];
    });
    return [...hilbertOrder(items, points.length)].map((slot) => points[slot]);
  }
  const lattice = Array.from({ length: 4096 }, (_, i) => [i & 15, (i >> 4) & 15, i >> 8]);
  const steps = (points) => points.slice(1).map((point, i) => Math.hypot(...point.map((c, k) => c - points[i][k])));

  test('visits a lattice by single steps', () => {
    expect(new Set(steps(orderOf(lattice)))).toEqual(new Set([1]));
  });

  test('is as good beside a box that is very far away, and puts an unbounded one last', () => {
    const order = orderOf([[-3e38, 0, 0], [1e30, 0, 0], ...lattice]);
    expect(order.at(-1)).toEqual([-3e38, 0, 0]);
    expect(new Set(steps(order.filter(([x]) => Math.abs(x) < 16)))).toEqual(new Set([1]));
  });
});

describe.each(BACKENDS)('on %s', (backend) => {
  /** Runs 100 frames, and counts the rebuilds. */
  function rebuildsWhile(tree: BoxTree, change: (frame: number) => void): number {
    const rebuild = vi.spyOn(tree, 'rebuild');
    for (let frame = 0; frame < 100; frame++) {
      change(frame);
      tree.cull(PLAIN_PLANES);
    }
    return rebuild.mock.calls.length;
  }

  test('boxes that sway, and a few that jump, are refitted with no rebuild', () => {
    const random = new Random(1);
    const items = scatter(kind, random, 2000);
    const tree = BoxTree.from(items.flat(), { backend });
    const sway = (frame: number) => {
      items[0] = scatter(kind, random, 1)[0];
      for (let id = frame % 10; id < items.length; id += 10) items[id] = items[id].map((c) => c + Math.sin(frame));
      for (let id = frame % 10; id < items.length; id += 10) kind.set(tree, id, items[id]);
      kind.set(tree, 0, items[0]);
    };
    expect(rebuildsWhile(tree, sway)).toBe(0);
    expectCulled(tree.cull(PLAIN_PLANES), items, PLAIN_PLANES);
  });

  test('a tree is rebuilt once after all its boxes have changed places, and seldom if they always do', () => {
    const scenes = [1, 2, 3].map((seed) => Float32Array.from(scatter(kind, new Random(seed), 500).flat()));
    const [once, always] = [0, 1].map(() => BoxTree.from(scenes[0], { backend }));
    expect(rebuildsWhile(once, (frame) => frame === 0 && once.setMany(scenes[1]))).toBe(1);
    expect(rebuildsWhile(always, (frame) => always.setMany(scenes[frame % 3]))).toBe(3);
  });

  test('a tree that is filled by add is sorted by its first cull', () => {
    const tree = new BoxTree({ backend });
    for (const item of scatter(kind, new Random(3), 500)) kind.add(tree, item);
    const rebuild = vi.spyOn(tree, 'rebuild');
    tree.cull(PLAIN_PLANES);
    expect(rebuild).toHaveBeenCalledOnce();
  });

  test('every size accepts all that is inside, but for what was removed', () => {
    const everything = [0, 1, 2].flatMap((axis) =>
      [1, -1].flatMap((sign) => [0, 1, 2, 3].map((i) => (i === 3 ? 1e3 : sign * +(i === axis)))),
    );
    for (const count of [1, 8, 128, 129, 512, 640, 1025, 4096, 4700]) {
      const tree = BoxTree.from(scatter(kind, new Random(count), count).flat(), { backend });
      tree.remove(0);
      const ids = tree.cull(everything);
      expect([ids.length, new Set(ids).size, ids.includes(0)]).toEqual([count - 1, count - 1, false]);
    }
  });
});
