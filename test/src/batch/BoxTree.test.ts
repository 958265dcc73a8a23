import { afterEach, describe, expect, test, vi } from 'vitest';
import { hilbertOrder } from '../../../src/batch/hilbertOrder.js';
import { Store } from '../../../src/batch/Store.js';
import { indexOfSlot } from '../../../src/batch/shapes.js';
import { BoxSet, BoxTree } from '../../../src/index.js';
import { Random } from '../../oracle/index.js';
import { BACKENDS, KINDS, PLAIN_PLANES, scatter, sorted } from './support.js';

const [, kind] = KINDS;

afterEach(() => vi.restoreAllMocks());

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
  const COUNT = 8000;
  /** A slab that holds a fiftieth of the scene. */
  const SLAB = [1, 0, 0, 0, -1, 0, 0, 2, ...Array(16).fill(0)];
  const boxAt = (random: Random) => {
    const min = [0, 1, 2].map(() => Math.round(random.between(-500, 500)) / 10);
    return [...min, ...min.map((bound) => bound + 0.25)];
  };
  const sceneOf = (random: Random) => Float32Array.from(Array.from({ length: COUNT }, () => boxAt(random)).flat());

  /** How many nodes a cull enters: an occlusion buffer that hides nothing is asked about each. */
  function effortOf(tree: BoxTree): number {
    let asked = 0;
    const testQuads = (_quads, _floats, count) => {
      asked += count;
      return new Uint8Array(256).fill(1);
    };
    const kept = tree.cull(SLAB, { testQuads }).length;
    return asked - kept;
  }

  /** Changes a tree and a set alike. Gives the most boxes that one cull moved, and the effort against a fresh tree's. */
  function play(frames: number, change: (set: BoxSet | BoxTree, random: Random, frame: number) => void) {
    const [tree, set] = [BoxTree, BoxSet].map((type) => type.from(sceneOf(new Random(1)), { backend }));
    const { swap } = Store.prototype;
    let [moved, mostMoved] = [0, 0];
    Store.prototype.swap = function (a, b) {
      moved++;
      swap.call(this, a, b);
    };
    const rebuild = vi.spyOn(tree as BoxTree, 'rebuild');
    try {
      for (let frame = 0; frame < frames; frame++) {
        for (const each of [tree, set]) change(each, new Random(frame + 2), frame);
        moved = 0;
        const ids = sorted(tree.cull(SLAB));
        mostMoved = Math.max(mostMoved, moved);
        if (frame % 7 === 0) expect(ids.join()).toBe(set.cull(SLAB).join());
      }
    } finally {
      Store.prototype.swap = swap;
    }
    expect(rebuild).not.toHaveBeenCalled();
    const effort = effortOf(tree as BoxTree);
    (tree as BoxTree).rebuild();
    expect(sorted(tree.cull(SLAB))).toEqual([...set.cull(SLAB)]);
    return { mostMoved, effort: effort / effortOf(tree as BoxTree) };
  }

  const pickId = (random: Random) => Math.floor(random.next() * COUNT);

  test('boxes that sway, and a few that jump, cause no sort', () => {
    const scene = sceneOf(new Random(1));
    const sway = (set, random, frame) => {
      set.setMany(scene.map((bound) => bound + Math.sin(frame)));
      if (frame % 10 === 0) kind.set(set, 0, boxAt(random));
    };
    expect(play(60, sway).mostMoved).toBe(0);
  });

  const STREAMS = {
    'removed and added': (set, random) => {
      const ids = new Set(Array.from({ length: 5 }, () => pickId(random)));
      for (const id of ids) set.remove(id);
      for (const _ of ids) kind.add(set, boxAt(random));
    },
    'set far away': (set, random) => {
      for (let i = 0; i < 5; i++) kind.set(set, pickId(random), boxAt(random));
    },
    'added in bulk until it grows': (set, random) => set.addMany([0, 1, 2, 3, 4].flatMap(() => boxAt(random))),
  };

  test.each(Object.keys(STREAMS))('a tree whose boxes are %s stays tight, with no long cull', (name) => {
    const { mostMoved, effort } = play(400, STREAMS[name]);
    expect(mostMoved).toBeLessThan(COUNT / 10);
    expect(effort).toBeLessThan(1.6);
  });

  test('a tree regains its order after all its boxes change places, even while it is sorting', () => {
    const shuffle = (set, random, frame) => frame < 100 && frame % 20 === 0 && set.setMany(sceneOf(random));
    const { mostMoved, effort } = play(400, shuffle);
    expect(mostMoved).toBeLessThan(COUNT / 5);
    expect(effort).toBeLessThan(1.1);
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
