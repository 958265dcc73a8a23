import { describe, expect, test } from 'vitest';
import { createRandom } from '../../../examples/shared/random.js';
import type { CullOptions } from '../../../src/gpu/index.js';
import { DEPTH_RANGES, stored } from '../../glsl/occlusion/depths.js';
import { camera, cube } from './cameras.js';
import { inBrowser } from './inBrowser.js';

const page = inBrowser<typeof import('./GpuCuller.page.js')>('GpuCuller.page.ts');

/** The depth of z = -2 for the default camera. */
const WALL = 50 / 99;

describe.each(DEPTH_RANGES)('%s', (_, depthRange) => {
  test('boxes outside any plane are culled, and a pyramid that was never built hides nothing', async () => {
    const outside = [
      [-20, 0, -10],
      [20, 0, -10],
      [0, -20, -10],
      [0, 20, -10],
      [0, 0, -0.75],
      [0, 0, -200],
    ];
    const boxes = [...outside, [0, 0, -1.5], [10, 0, -10], [0, 0, -100]].flatMap(([x, y, z]) => cube(x, y, z, 0.1));
    expect(await page.levels(boxes, camera({ depthRange }))).toEqual([-1, -1, -1, -1, -1, -1, 0, 0, 0]);
  });

  test('behind a wall with holes of one texel, what shows is kept and 95% of the rest is dropped', async () => {
    const size = 255;
    const holes = [
      [30, 200],
      [127, 127],
      [254, 254],
      [200, 0],
    ];
    const wall = Array(size * size).fill(stored(WALL, depthRange));
    for (const [x, y] of holes) wall[y * size + x] = stored(1, depthRange);
    const random = createRandom(4);
    const boxes = Array.from({ length: 4000 }, () => {
      const distance = random(10, 60);
      return cube(random(-distance, distance), random(-distance, distance), -distance, random(0.1, 2));
    });
    // The ray through a hole's middle is (x, y, -1) * t, and meets a box if the three slabs share a t.
    const shows = (box: number[]) =>
      holes.some((hole) => {
        const ray = [...hole.map((pixel) => ((pixel + 0.5) / size) * 2 - 1), -1];
        const slabs = ray.map((step, axis) => [box[axis] / step, box[axis + 3] / step]);
        return Math.max(...slabs.map((t) => Math.min(...t))) <= Math.min(...slabs.map((t) => Math.max(...t)));
      });

    const levels = await page.levels(boxes.flat(), camera({ depthRange }), wall);
    const visible = levels.filter((_, id) => shows(boxes[id]));
    const hidden = levels.filter((_, id) => !shows(boxes[id]));
    expect(visible.length).toBeGreaterThan(10);
    expect(visible).not.toContain(-1);
    expect(hidden.filter((level) => level < 0).length / hidden.length).toBeGreaterThan(0.95);
  });
});

test('a million boxes, with every test on', async () => {
  const { kept, expected, wrong } = await page.cullMillion();
  expect({ kept, wrong }).toEqual({ kept: expected, wrong: 0 });
});

describe('sizes', () => {
  // At z = -10 a square covers a twentieth of the viewport for each unit of its side.
  const squares = (sides: number[]) => sides.flatMap((side) => [0, 0, -10, side, side, -10]);

  test('small boxes are culled, in the drawing buffer’s pixels unless a viewport is given', async () => {
    const boxes = [...squares([0.9, 1.1]), 0, 0, -10, 5, 0.01, -10];
    expect(await page.levels(boxes, { ...camera(), minPixels: 5 })).toEqual([-1, 0, 0]);
    expect(await page.levels(boxes, { ...camera(), minPixels: 5, viewport: [200, 200] })).toEqual([0, 0, 0]);
  });

  test('the level of detail is the number of sizes that a box is below', async () => {
    const options = { ...camera(), viewport: [20, 20], lodPixels: [8, 7, 6, 5, 4, 3, 2, 1] };
    expect(await page.levels(squares([8.5, 7.5, 4.5, 3.5, 0.5]), options)).toEqual([0, 1, 4, 5, 8]);
  });

  test('a box across the near plane is never small, and gets the finest level', async () => {
    expect(await page.levels(cube(0, 0, -1, 0.001), { ...camera(), minPixels: 500, lodPixels: [900] })).toEqual([0]);
  });
});

test.each(['perspective', 'orthographic'] as const)(
  '%s: empty boxes are culled, and NaN, infinite and huge ones kept',
  async (kind) => {
    const boxes = [
      [1, 0, -5, -1, 1, -4],
      ['Infinity', 'Infinity', 'Infinity', '-Infinity', '-Infinity', '-Infinity'],
      ['NaN', 0, 5, 1, 1, 6],
      ['-Infinity', '-Infinity', '-Infinity', 'Infinity', 'Infinity', 'Infinity'],
      cube(0, 0, 0, 3e38),
      cube(0, 0, -90),
    ];
    expect(await page.levels(boxes.flat(), { ...camera({ kind }), minPixels: 1 }, [WALL])).toEqual([
      -1, -1, 0, 0, 0, -1,
    ]);
  },
);

test('a box that starts very far away keeps its near end', async () => {
  // The wall is open only in its last column, where the box ends. Floats near 1e9 are 64 apart.
  const wall = Array.from({ length: 64 }, (_, i) => (i % 8 === 7 ? 1 : WALL));
  const upTo = (x: number) => [-1e9, -1, -11, x, 1, -9];
  expect(await page.levels([...upTo(8), ...upTo(-5)], camera(), wall)).toEqual([0, -1]);
});

describe('spheres', () => {
  const levels = (spheres: (number | string)[][], options: CullOptions, wall?: number[]) =>
    page.levels(spheres.flat(), options, wall, 'spheres');

  test.each(DEPTH_RANGES)(
    '%s: a wall hides one by its nearest point, and a hole by its exact rect',
    async (_, depthRange) => {
      const wall = Array(64 * 64).fill(stored(WALL, depthRange));
      const spheres = [
        [0, 0, -5, 2.99],
        [0, 0, -5, 3.01],
        [0, 0, 5, 1],
      ];
      expect(await levels(spheres, camera({ depthRange }), wall)).toEqual([-1, 0, -1]);
      // The hole starts 2 pixels from the middle. A radius of 0.61 reaches 1.96, where the cube around it reaches 2.08.
      wall[32 * 64 + 34] = stored(1, depthRange);
      expect(
        await levels(
          [
            [0, 0, -10, 0.61],
            [0, 0, -10, 0.63],
          ],
          camera({ depthRange }),
          wall,
        ),
      ).toEqual([-1, 0]);
    },
  );

  test('a size is that of the outline, which grows toward the edge of the screen', async () => {
    // 10.05 pixels across in the middle, and 12.9 wide at x = 8.
    const options = { ...camera(), minPixels: 3, lodPixels: [12, 10] };
    expect(
      await levels(
        [
          [0, 0, -10, 1],
          [8, 0, -10, 1],
          [0, 0, -10, 0.9],
          [0, 0, -10, 0.2],
        ],
        options,
      ),
    ).toEqual([1, 0, 2, -1]);
  });

  test.each(['perspective', 'orthographic'] as const)(
    '%s: empty ones are culled, and NaN, infinite and huge ones kept',
    async (kind) => {
      const spheres = [
        [0, 0, -5, -1],
        ['NaN', 0, 5, 1],
        [0, 0, 5, 'NaN'],
        [0, 0, 0, 'Infinity'],
        [0, 0, 0, 3e38],
        [0, 0, -90, 5],
      ];
      expect(await levels(spheres, { ...camera({ kind }), minPixels: 1 }, [WALL])).toEqual([-1, 0, 0, 0, 0, -1]);
    },
  );

  test('a centre given as doubles is covered by the radius', async () => {
    // Only 1e8 - 9 to 1e8 - 7 is in view, and 1e8 - 3.9 rounds to 1e8.
    const viewProjection = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 8 - 1e8, 0, 0, 1];
    expect(
      await levels(
        [
          [1e8 - 3.9, 0, 0, 4.2],
          [1e8 + 32, 0, 0, 4.2],
        ],
        { viewProjection, znear: 0 },
      ),
    ).toEqual([0, -1]);
  });

  test('they replace boxes, can be updated in part, and do not mix with them', async () => {
    const causes = [
      'this culler holds spheres, not boxes',
      'not all among the 3 spheres',
      '4 numbers a sphere, got length 6',
    ];
    expect(await page.sphereUpdates()).toEqual({
      ids: [1],
      size: 3,
      errors: causes.map((cause) => expect.stringContaining(cause)),
    });
  });
});

test('doubles are rounded outward', async () => {
  // Clip x is x - 1e8 + 8, so only 1e8 - 9 to 1e8 - 7 is in view. Floats there are 8 apart: -3.9 is nearest to 0.
  const viewProjection = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 8 - 1e8, 0, 0, 1];
  const boxes = [1e8 - 3.9, 0, 0, 1e8, 0, 0, 1e8 - 16, 0, 0, 1e8 - 12.1, 0, 0, 1e8 + 32, 0, 0, 1e8 + 40, 0, 0];
  expect(await page.levels(boxes, { viewProjection, znear: 0 })).toEqual([0, 0, -1]);
});

test('a result belongs to the cull call that made it', async () => {
  expect(await page.overlappingReads()).toEqual([[0], [1], [1, 2], []]);
});

test('boxes are copied, and can be updated in part', async () => {
  expect(await page.updates()).toEqual({ before: [], after: [1, 3], sameBuffer: true });
});

test('read returns at once, and fetches only after its fence has signalled', async () => {
  expect(await page.waitingCalls()).toEqual(['returned', 'signalled, having waited 0', 'getBufferSubData']);
});

test('the first phase keeps what was visible, and the second what has come into view', async () => {
  expect(await page.phases([0.9, 0.9, 1, 1])).toEqual([
    [[0, 1], []],
    [[1], []],
    [[1], [0]],
    [[0, 1], []],
  ]);
});

test('a wrong argument is named', async () => {
  const causes = [
    'GpuCuller needs a WebGL2 context',
    'Call cull first',
    '6 numbers a box, got length 4',
    'one flat array',
    'ids 1 to 1 are not all among the 1 boxes',
    '-1 is no attribute location',
    ...Array(2).fill('viewProjection must be 16 finite numbers'),
    ...Array(2).fill('znear must be a distance'),
    'depthRange must be a DepthRange',
    "depthRange is 0, but the pyramid's is 2",
    'of the same context',
    'minPixels must be 0 or more',
    ...Array(2).fill('at most 8 sizes, in descending order'),
    'viewport must be a positive width and height',
    "phase must be 'first' or 'second', got 2",
    ...Array(2).fill("phase 'second' must come right after phase 'first'"),
    'This GpuCuller has been disposed',
  ];
  expect(await page.errors()).toEqual(causes.map((cause) => expect.stringContaining(cause)));
});
