import { afterEach, describe, expect, test, vi } from 'vitest';
import { OcclusionBuffer } from '../../../src/index.js';
import { BACKING_OFF, MAKING_OCCLUDERS } from '../../../src/scene/PassCuller.js';
import { IDENTITY, translation } from '../../oracle/index.js';
import { rectangle } from '../occlusion/shapes.js';
import { CUBE, stretched, surfaceOf, Walker } from './walker.js';

const WALL = [-5, -5, -11, 5, 5, -10];
const pattern = (passes) => passes.map(({ whyNoOcclusion }) => (whyNoOcclusion === BACKING_OFF ? '.' : '1')).join('');

function walled(crates: number, z: number, backOff = true) {
  const walker = new Walker(backOff);
  const wall = walker.add(CUBE, stretched(WALL));
  return { walker, wall, crates: walker.addCrates(crates, z) };
}

afterEach(() => vi.restoreAllMocks());

describe('making occluders', () => {
  test('a wall of 20,000 triangles is read once, over several frames, and then hides', () => {
    const walker = new Walker();
    const wall = surfaceOf(rectangle(-5, -5, 5, 5, -10, 100));
    walker.add(wall);
    walker.add(wall, translation([1, 0, -1]));
    walker.addCrates(400, -20);
    const read = Array.from({ length: 40 }, () => walker.frame() && wall.trianglesRead);
    expect(Math.max(...read.map((sum, i) => sum - (read[i - 1] ?? 0)))).toBeLessThan(16_000);
    expect(wall.trianglesRead).toBe(20_000);
    expect(walker.frame().stats).toMatchObject({ occluded: 400, occluderTriangles: expect.toSatisfy((n) => n < 300) });
  });

  test('a still eye goes on making them', () => {
    const walker = new Walker();
    walker.add(surfaceOf(rectangle(-5, -5, 5, 5, -10, 60)));
    walker.addCrates(400, -20);
    expect(walker.frame(IDENTITY).whyNoOcclusion).toBe(MAKING_OCCLUDERS);
    expect(Array.from({ length: 20 }, () => walker.frame(IDENTITY).stats.occluded).at(-1)).toBe(400);
  });

  test('a large surface that is replaced every third frame is never read', () => {
    const { walker, wall } = walled(50, -20, false);
    const shape = rectangle(-5, -5, 5, 5, -10, 50);
    for (let edit = 0; edit < 4; edit++) {
      const surface = surfaceOf(shape, true);
      walker.place(wall, surface);
      walker.frames(3);
      expect(surface.trianglesRead).toBe(0);
    }
  });

  test('none is made for a mesh that is hidden or small', () => {
    const { walker } = walled(50, -20);
    walker.frame();
    const [hidden, small] = [rectangle(-4, -4, 4, 4, -15), rectangle(0, 0, 0.1, 0.1, -5)].map((each) =>
      surfaceOf(each),
    );
    for (const surface of [hidden, small]) walker.add(surface);
    walker.frames(3);
    expect([hidden.trianglesRead, small.trianglesRead]).toEqual([0, 0]);
  });
});

describe('choosing', () => {
  function withWallsBehind() {
    const { walker, wall } = walled(100, -40, false);
    for (let i = 0; i < 50; i++) walker.add(CUBE, stretched([-4, -4, -15.1 - i / 5, 4, 4, -15 - i / 5]));
    walker.frames(2);
    return { walker, wall };
  }

  test('what was hidden in the last frame is not offered', () => {
    const { walker } = withWallsBehind();
    const drawUseful = vi.spyOn(OcclusionBuffer.prototype, 'drawUseful');
    expect(walker.frame().stats.occluded).toBe(150);
    expect(drawUseful.mock.calls.map(([candidates]) => candidates.length)).toEqual([1]);
  });

  test('a wall that comes out from behind another hides in the same frame', () => {
    const { walker, wall } = withWallsBehind();
    walker.place(wall, CUBE, stretched([9, 0, -11, 10, 1, -10]));
    expect(walker.frame().fates.slice(1, 101)).toEqual(Array(100).fill('occluded'));
  });

  test('a floor is drawn only if something is under it, and a box close in front of a wall is not', () => {
    const { walker } = walled(50, -20, false);
    walker.add(CUBE, stretched([-1, -1, -9, 1, 1, -8]));
    walker.add(CUBE, stretched([-40, -6.1, -50, 40, -6, -2]));
    expect(walker.frames(2)[1].stats).toMatchObject({ occluders: 1, occluded: 50 });
    walker.add(CUBE, stretched([20, -20, -30, 21, -19, -29]));
    expect(walker.frame().stats).toMatchObject({ occluders: 2, occluded: 51 });
  });

  test('among 20,000 instances, one that comes near is found within a few frames, and one that is mirrored never', () => {
    const walker = new Walker(false);
    const far = stretched([0, 0, -90, 0.1, 0.1, -89.9]);
    const matrices = Array(20_000).fill(far).flat();
    const instances = { count: 20_000, matrices, surfaceOf: () => CUBE };
    Object.assign(walker.add(CUBE), { hasBox: false, hasInstances: true, surface: undefined, instances });
    walker.addCrates(30, -20);
    expect(walker.frame().stats.occluded).toBe(0);
    matrices.splice(16 * 17_000, 16, ...stretched(WALL));
    expect(
      walker
        .frames(12)
        .map(({ stats }) => stats.occluded)
        .slice(5),
    ).toEqual(Array(7).fill(30));
    matrices.splice(16 * 17_000, 16, ...stretched([5, -5, -11, -5, 5, -10]));
    expect(walker.frame().stats.occluded).toBe(0);
  });

  test('a still frame does no occlusion work', () => {
    const { walker } = walled(50, -20);
    walker.frame(IDENTITY);
    const calls = ['begin', 'testQuads'].map((name) => vi.spyOn(OcclusionBuffer.prototype, name as 'begin'));
    expect(walker.frame(IDENTITY).stats.occluded).toBe(50);
    for (const call of calls) expect(call).not.toHaveBeenCalled();
  });
});

describe('back-off', () => {
  test('rests for longer and longer while nothing is hidden, and never with backOff: false', () => {
    expect(pattern(walled(400, -5).walker.frames(17))).toBe('111....1........1');
    expect(pattern(walled(400, -5, false).walker.frames(17))).toBe('1'.repeat(17));
  });

  test('a few hidden meshes pay only if they have many triangles', () => {
    const patterns = [12, 100_000].map((triangles) => {
      const { walker, crates } = walled(3, -20);
      for (const crate of crates) crate.triangles = triangles;
      return pattern(walker.frames(6));
    });
    expect(patterns).toEqual(['111...', '111111']);
  });

  test('hiding 30 does not pay for testing 2,000', () => {
    const { walker } = walled(30, -20);
    expect(pattern(walker.frames(6))).toBe('111111');
    const crowded = walled(30, -20).walker;
    crowded.addCrates(2000, -5);
    expect(pattern(crowded.frames(6))).toBe('111...');
  });

  test('it does not flicker when the gain comes and goes', () => {
    const { walker, wall } = walled(200, -20);
    const passes = [0, 30, 0, 30, 0, 30].flatMap((x) => {
      walker.place(wall, CUBE, stretched(WALL.with(0, x - 5).with(3, x + 5)));
      return walker.frames(10);
    });
    expect(pattern(passes)).toBe('1'.repeat(60));
  });

  test('a rest ends at once when much more comes into view', () => {
    const { walker } = walled(20, -5);
    expect(pattern(walker.frames(20)).at(-1)).toBe('.');
    walker.addCrates(200, -20);
    expect(walker.frame().stats.occluded).toBe(200);
  });
});
