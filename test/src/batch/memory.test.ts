import { execFileSync } from 'node:child_process';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Arena } from '../../../src/batch/simd/Arena.js';
import { BoxSet } from '../../../src/index.js';
import { Random } from '../../oracle/index.js';
import { BEHIND, IN_VIEW, KINDS, PLAIN_PLANES, sorted, VARIANTS } from './support.js';

afterEach(() => vi.unstubAllGlobals());

/** Calls `before` whenever a WebAssembly memory is about to be made. */
function onNewMemory(before: () => void): void {
  const Memory = new Proxy(WebAssembly.Memory, {
    construct(Real, [pages]) {
      before();
      return new Real(pages);
    },
  });
  vi.stubGlobal('WebAssembly', Object.create(WebAssembly, { Memory: { value: Memory } }));
}

/** Runs a module on the built package in a Node of its own, and gives the JSON that it prints. */
function inNode(flags: string[], code: string) {
  const prelude = "import { BoxSet, BoxTree, SphereSet } from 'cullkit'; const all = new Float32Array(24);";
  const output = execFileSync(process.execPath, [...flags, '--input-type=module', '--eval', prelude + code], {
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  return JSON.parse(String(output));
}

test('a thousand small sets live at once in a few memories, each with its own result', () => {
  const memories = vi.fn();
  onNewMemory(memories);
  const sets = Array.from({ length: 1000 }, (_, i) => {
    const { type, around } = KINDS[i % 3];
    return type.from(Array.from({ length: 20 }, (_, id) => around(id === i % 20 ? IN_VIEW : BEHIND)).flat());
  });
  const results = sets.map((set) => set.cull(PLAIN_PLANES));
  expect(results.map((ids) => ids.join())).toEqual(sets.map((_, i) => String(i % 20)));
  expect(new Set(sets.map(({ backend }) => backend))).toEqual(new Set(['simd']));
  expect(memories.mock.calls.length).toBeLessThan(8);
});

describe.each(VARIANTS)('$name on $backend', (kind) => {
  const { type, backend, around, floats } = kind;

  test('a result outlives the growth of any set, and the disposal of its own', () => {
    const [set, other] = [0, 1].map(() =>
      type.from(
        [BEHIND, IN_VIEW, IN_VIEW].flatMap((at) => around(at)),
        { backend },
      ),
    );
    const ids = set.cull(PLAIN_PLANES);
    other.addMany(new Float32Array(floats * 50_000));
    other.cull(PLAIN_PLANES);
    set.addMany(new Float32Array(floats * 1000));
    set.dispose();
    type.from(around(IN_VIEW), { backend }).cull(PLAIN_PLANES);
    expect(sorted(ids)).toEqual([1, 2]);
  });

  test('an item takes at most 64 bytes, also just after the set has grown', () => {
    const set = type.from(new Float32Array(floats * 2000), { backend });
    while (set.size < 12_000) {
      set.addMany(new Float32Array(floats * 50));
      if (set.size % 500 === 0) set.cull(PLAIN_PLANES);
      expect(set.byteLength / set.size).toBeLessThanOrEqual(64);
    }
  });

  test('steady frames reuse their buffers', () => {
    const set = type.from(Array(600).fill(around(IN_VIEW)).flat(), { backend });
    const { buffer } = set.cull(PLAIN_PLANES);
    set.setMany(new Float32Array(floats * 600));
    expect(set.cull(PLAIN_PLANES).buffer).toBe(buffer);
  });
});

test('a frame makes no more views of a large array of matrices than of a small one', () => {
  const viewsFor = (count: number): number => {
    const [boxes, matrices] = [new Float32Array(6 * count), new Float32Array(16 * count)];
    const set = BoxSet.fromTransformed(boxes, matrices);
    const subarray = vi.spyOn(Object.getPrototypeOf(Float32Array.prototype), 'subarray');
    set.setTransformed(boxes, matrices);
    const { length } = subarray.mock.calls;
    subarray.mockRestore();
    return length;
  };
  expect(viewsFor(20_000)).toBe(viewsFor(10));
});

test('blocks of an arena never overlap, and join again when all are given back', () => {
  const random = new Random(1);
  const arena = new Arena(65536);
  const blocks = [];
  for (let step = 0; step < 500; step++) {
    const block = random.chance(0.6) && arena.take(64 * random.integer(1, 60));
    if (block) {
      expect(
        blocks.filter(({ start, bytes }) => start < block.start + block.bytes && block.start < start + bytes),
      ).toEqual([]);
      blocks.push(block);
    } else if (blocks.length > 0) {
      arena.giveBack(blocks.splice(random.integer(0, blocks.length - 1), 1)[0]);
    }
  }
  for (const block of blocks) arena.giveBack(block);
  expect(arena.take(65536)).toBeDefined();
});

test('forgotten sets are reclaimed, while their results and other sets stay as they were', () => {
  const { most, left, total, kept } = inNode(
    ['--expose-gc'],
    `const made = [];
    WebAssembly.Memory = new Proxy(WebAssembly.Memory, {
      construct(Memory, [pages]) {
        const memory = new Memory(pages);
        made.push({ memory: new WeakRef(memory), bytes: memory.buffer.byteLength });
        return memory;
      },
    });
    const megabytes = () => made.reduce((sum, { memory, bytes }) => sum + (memory.deref() ? bytes / 2 ** 20 : 0), 0);
    const collect = async () => {
      for (let i = 0; i < 2; i++) await new Promise((resolve) => setTimeout(resolve)).then(() => gc());
    };
    const survivor = BoxSet.from(new Float32Array(12));
    const ids = BoxSet.from(new Float32Array(18)).cull(all);
    let [most, total] = [0, 0];
    for (let round = 0; round < 12; round++) {
      for (const count of [100_000, ...Array(100).fill(200)]) total += BoxSet.from(new Float32Array(6 * count)).byteLength / 2 ** 20;
      most = Math.max(most, megabytes());
      await collect();
    }
    await collect();
    console.log(JSON.stringify({ most, left: megabytes(), total, kept: [...ids, ...survivor.cull(all)] }));`,
  );
  expect(most).toBeLessThan(total / 4);
  expect(left).toBeLessThan(2);
  expect(kept).toEqual([0, 1, 2, 0, 1]);
});

test('where there is no WebAssembly at all, the fallback takes over', () => {
  const results = inNode(
    [],
    `delete globalThis.WebAssembly;
    const sets = [BoxSet, BoxTree, SphereSet].map((type) => type.from(new Float32Array(12)));
    console.log(JSON.stringify(sets.map((set) => [set.backend, set.cull(all).length])));`,
  );
  expect(results).toEqual([
    ['js', 2],
    ['js', 2],
    ['js', 3],
  ]);
});

test('a set that outgrows what WebAssembly can give moves to the fallback with all its items', () => {
  const set = BoxSet.from(KINDS[0].around(IN_VIEW));
  onNewMemory(() => {
    throw new RangeError('could not allocate memory');
  });
  set.addMany(new Float32Array(6 * 400_000));
  expect([set.backend, ...set.cull(PLAIN_PLANES)]).toEqual(['js', 0]);
});
