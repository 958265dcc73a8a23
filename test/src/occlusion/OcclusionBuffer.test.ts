import { build } from 'esbuild';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { frustumPlanes } from '../../../src/f64.js';
import { BoxSet, BoxTree, Occluder, OcclusionBuffer, SphereSet } from '../../../src/index.js';
import { multiply, plainProjection, Random, scaling, translation } from '../../oracle/index.js';
import { codeBlocks } from '../../support/docs.js';
import { boxShape, merge, rectangle, type Shape } from './shapes.js';

const occluder = ({ positions, indices }: Shape) => new Occluder(positions, indices);
const WALL = rectangle(-5, -5, 5, 5, -10);
const seesBehind = (buffer: OcclusionBuffer) => buffer.boxVisible([-2, -2, -21], [2, 2, -20]);

function begun(width = 64, height = 64): OcclusionBuffer {
  const buffer = new OcclusionBuffer(width, height);
  buffer.begin(plainProjection());
  return buffer;
}

afterEach(() => vi.unstubAllGlobals());

describe.each([0, 1e7])('the batch classes, %d from the origin', (offset) => {
  const random = new Random(1);
  const spheres = Array.from({ length: 3000 }, () => [
    offset + random.between(-40, 40),
    random.between(-40, 40),
    random.between(-60, 5),
    random.between(0.1, 1),
  ]);
  const boxes = spheres.map(([x, y, z, r]) => [x - r, y - r, z - r, x + r, y + r, z + r]);
  const vp = multiply(plainProjection(), translation([-offset, 0, 0]));
  const planes = new Float64Array(24);
  frustumPlanes(vp, 0, planes);

  test.each([
    ['BoxSet', () => BoxSet.from(boxes.flat())],
    ['BoxTree', () => BoxTree.from(boxes.flat())],
    ['SphereSet', () => SphereSet.from(spheres.flat())],
  ])('%s drops what is well behind a wall, and keeps what is not', (_, make) => {
    const [set, buffer] = [make(), begun(128, 128)];
    buffer.begin(vp);
    const inFrustum = [...set.cull(planes)].sort();
    expect([...set.cull(planes, buffer)].sort()).toEqual(inFrustum);
    buffer.draw(occluder(WALL), translation([offset, 0, 0]));
    const kept = new Set(set.cull(planes, buffer));
    const slopeOf = ([x, y, z]: number[]) => (z < -10 ? Math.max(Math.abs(x - offset), Math.abs(y)) / -z : Infinity);
    const wellBehind = inFrustum.filter((id) => slopeOf(spheres[id]) < 0.35 && spheres[id][2] < -15);
    expect(wellBehind.length).toBeGreaterThan(100);
    expect(wellBehind.filter((id) => kept.has(id))).toEqual([]);
    expect(inFrustum.filter((id) => slopeOf(spheres[id]) > 0.5 && !kept.has(id))).toEqual([]);
  });
});

describe('drawBest', () => {
  const square = occluder(rectangle(-1, -1, 1, 1));
  const placed = (x: number, z: number, size: number) => ({
    occluder: square,
    model: multiply(translation([x, 0, z]), scaling([size, size, 1])),
  });

  test('prefers one costly wall to a crowd of cheap scraps, and keeps to its budget', () => {
    const scraps = Array.from({ length: 500 }, (_, i) => placed((i % 50) - 25, -30 - i / 100, 1.5));
    const buffer = begun();
    const drawn = buffer.drawBest([...scraps, { occluder: occluder(rectangle(-5, -5, 5, 5, -10, 10)) }], 220);
    expect(seesBehind(buffer)).toBe(false);
    expect([drawn, buffer.stats.triangles]).toEqual([220, 220]);
  });

  test('spends nothing on what is hidden or off screen', () => {
    const hidden = Array.from({ length: 50 }, (_, i) => placed(0, -20 - i, 8));
    const buffer = begun();
    expect(buffer.drawBest([...hidden, placed(0, 20, 50), placed(7.5, -10, 1.5), placed(0, -10, 5)], 100)).toBe(4);
    expect(buffer.boxVisible([15, 0, -20], [15, 0, -20])).toBe(false);
  });

  test('gives what hidden candidates would have cost to smaller ones', () => {
    const buffer = begun();
    buffer.drawBest([placed(0, -20, 8), placed(0, -21, 8), placed(7.5, -10, 1.5), placed(0, -10, 5)], 4);
    expect([seesBehind(buffer), buffer.boxVisible([15, 0, -20], [15, 0, -20])]).toEqual([false, false]);
  });

  test('chooses among the parts of a mesh that is larger than the budget', () => {
    const parts = Array.from({ length: 20 }, (_, i) => boxShape([-5, -5, -11 - 2 * i, 5, 5, -10 - 2 * i]));
    const buffer = begun();
    expect(buffer.drawBest([{ occluder: occluder(merge(parts.reverse())) }], 12)).toBe(12);
    expect(seesBehind(buffer)).toBe(false);
  });
});

describe('bad input', () => {
  const triangle = [0, 0, 0, 1, 0, 0, 0, 1, 0];
  function disposed() {
    const buffer = begun();
    buffer.dispose();
    return buffer;
  }

  test.each([
    [() => new Occluder([0, 0]), 'positions must have 3 numbers for each vertex, but has 2'],
    [() => new Occluder([0, 0, 0]), 'without indices must have 9 numbers for each triangle, but has 3'],
    [() => new Occluder([[0, 0, 0]]), 'must be a flat array of numbers'],
    [() => new Occluder(triangle, [0, 1]), 'indices must have 3 numbers for each triangle, but has 2'],
    [() => new Occluder(triangle, [0, 1, 3]), 'indices[2] is 3, but there are 3 vertices'],
    [() => new Occluder(triangle, [0, -1, 2]), 'indices[1] is -1'],
    [() => new Occluder(triangle, [0.5, 1, 2]), 'indices[0] is 0.5'],
    [() => new OcclusionBuffer(0, 10), 'whole numbers from 1 to 8192, but are 0 and 10'],
    [() => new OcclusionBuffer(8, 8, { backend: 'gpu' }), "backend must be 'simd' or 'js'"],
    [() => new OcclusionBuffer(8, 8).drawBoxes([]), 'OcclusionBuffer.drawBoxes: call begin first'],
    [() => BoxSet.from([0, 0, 0, 1, 1, 1]).cull(new Float32Array(24).fill(1), new OcclusionBuffer(8, 8)), 'call begin'],
    [() => seesBehind(disposed()), 'boxVisible: this OcclusionBuffer has been disposed'],
    [() => begun().begin([1]), 'viewProjection must have 16 numbers, but has 1'],
    [() => begun().begin(plainProjection(), 3), 'depthRange must be a value of DepthRange, but is 3'],
    [() => begun().draw(WALL), 'occluder must be an Occluder'],
    [() => begun().draw(occluder(WALL), [1]), 'model must have 16 numbers'],
    [() => begun().drawBoxes([1]), 'floats must have 6 numbers for each box'],
    [() => begun().drawBest([occluder(WALL)], 1), 'candidates[0] must be { occluder, model }'],
    [() => begun().drawBest([], Number.NaN), 'maxTriangles must be 0 or more'],
    [() => begun().readImage(new Uint8Array(3)), 'dst must have 16384 numbers'],
  ])('%s is refused', (call, message) => expect(call).toThrow(message));

  test.each([Number.NaN, Infinity, -Infinity, 1e300])(
    '%d in any place hides nothing wrongly, and does no harm',
    (bad) => {
      const buffer = begun();
      const spoilt = (numbers: number[]) => numbers.map((_, at) => numbers.with(at, bad));
      const seesInFront = () =>
        buffer.boxVisible([-9, -9, -9], [9, 9, -9]) && buffer.boxVisible([0, 0, -9], [0, 0, -9]);
      for (const positions of spoilt(WALL.positions)) buffer.draw(new Occluder(positions, WALL.indices));
      expect(seesInFront()).toBe(true);
      buffer.begin(plainProjection());
      for (const model of spoilt(translation([0, 0, 0]))) buffer.draw(occluder(WALL), model);
      buffer.drawBoxes(spoilt([-5, -5, -11, 5, 5, -10]).flat());
      if (bad !== 1e300) expect(buffer.stats.occluders).toBe(0);
      expect(seesInFront()).toBe(true);

      for (const vp of bad === 1e300 ? [] : spoilt(plainProjection())) {
        buffer.begin(vp);
        buffer.draw(occluder(WALL));
        expect(seesBehind(buffer)).toBe(true);
      }
      buffer.begin(plainProjection());
      buffer.draw(occluder(rectangle(-20, -20, 20, 20, -10)));
      expect(seesBehind(buffer)).toBe(false);
      for (const box of spoilt([-2, -2, -21, 2, 2, -20])) {
        const isEmpty = [0, 1, 2].some((axis) => box[axis] > box[axis + 3]);
        expect(buffer.boxVisible(box.slice(0, 3), box.slice(3)), `${box}`).toBe(!isEmpty);
      }
      for (const [x, y, z, r] of spoilt([0, 0, -20, 1])) expect(buffer.sphereVisible([x, y, z], r)).toBe(!(r < 0));
    },
  );

  test('a camera that is singular, or has its depth range misnamed, hides nothing', () => {
    const buffer = begun();
    const flattened = multiply(plainProjection(), scaling([0, 1, 1]));
    for (const vp of [flattened, new Float32Array(16), plainProjection({ depthRange: 2 })]) {
      buffer.begin(vp);
      buffer.draw(occluder(WALL));
      expect([seesBehind(buffer), buffer.boxVisible([0, 0, -5], [0, 0, -5])]).toEqual([true, true]);
    }
  });

  test('an occluder keeps no hold on the arrays it was made from', () => {
    const positions = Float64Array.from(WALL.indices.flatMap((i) => WALL.positions.slice(3 * i, 3 * i + 3)));
    const [wall, buffer] = [new Occluder(positions), begun()];
    positions.fill(0);
    buffer.draw(wall);
    expect(seesBehind(buffer)).toBe(false);
  });
});

test('the image has its top row first, black for nothing, and nearer lighter', () => {
  const buffer = begun(8, 8);
  buffer.drawBoxes([-20, 0, -10, 0, 20, -10, 0, 0, -40, 80, 80, -40]);
  const image = buffer.readImage();
  const pixel = (x: number, y: number) => [...image.subarray(4 * (8 * y + x), 4 * (8 * y + x + 1))].join();
  expect([pixel(0, 0), pixel(7, 0), pixel(0, 7)]).toEqual(['255,255,255,255', '48,48,48,255', '0,0,0,255']);
});

test('without WebAssembly it falls back to JavaScript, unless asked not to', () => {
  vi.stubGlobal('WebAssembly', undefined);
  const buffer = begun();
  buffer.draw(occluder(WALL));
  expect([buffer.backend, seesBehind(buffer)]).toEqual(['js', false]);
  expect(() => new OcclusionBuffer(8, 8, { backend: 'simd' })).toThrow("the 'simd' back end is not available here");
});

test('a bundle has none of it unless it is imported', async () => {
  async function mentions(names: string) {
    const stdin = { contents: `export { ${names} } from './dist/src/index.js'`, resolveDir: '.' };
    const { outputFiles } = await build({ stdin, bundle: true, write: false, format: 'esm' });
    return outputFiles[0].text.match(/fillPolygon|findNeighbours|ck_boxFootprint|occlusionKernels/g)?.length ?? 0;
  }
  expect(await mentions('BoxTree, BoxSet, SphereSet, projectBox')).toBe(0);
  expect(await mentions('OcclusionBuffer')).toBeGreaterThan(0);
});

test.each(codeBlocks('docs/occlusion.md').filter(({ language }) => language === 'js'))(
  'the example under $heading prints what it says',
  async ({ code }) => {
    const printed = [];
    vi.stubGlobal('viewProjection', plainProjection());
    vi.stubGlobal('print', (value) => printed.push(String(value)));
    const built = new URL('../../../dist/src/index.js', import.meta.url).href;
    const three = new URL('../../../node_modules/three/build/three.module.js', import.meta.url).href;
    const module = code
      .replace("'cullkit'", JSON.stringify(built))
      .replace("'three'", JSON.stringify(three))
      .replaceAll('console.log', 'print');
    await import(`data:text/javascript;base64,${Buffer.from(module).toString('base64')}`);
    expect(printed).toEqual([...code.matchAll(/console\.log.*\/\/ (.*)/g)].map(([, expected]) => expected));
  },
);
