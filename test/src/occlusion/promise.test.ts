import { expect, test } from 'vitest';
import { BoxSet, OcclusionBuffer, SphereSet } from '../../../src/index.js';
import { multiply, plainProjection, Random, translation } from '../../oracle/index.js';
import { inBrowser } from '../gpu/inBrowser.js';
import { checkPromise, drawScene, EVERYWHERE, randomScene } from './promise.js';
import { FALLBACK_CHECKS } from './properties.js';

test.each(FALLBACK_CHECKS.map((check) => [check.name, check]))('%s', (_, check) => check());

test('nothing that a ray reaches is hidden, and much else is', () => {
  const totals = { reached: 0, behind: 0, hidden: 0 };
  for (let scene = 0; scene < 600; scene++) {
    for (const [name, count] of Object.entries(checkPromise(1, scene, 150))) totals[name] += count;
  }
  expect(totals.reached).toBeGreaterThan(80_000);
  // Most of these rays are aimed at edges, and some buffers are one pixel.
  expect(totals.hidden / totals.behind).toBeGreaterThan(0.4);
});

test('a sphere whose centre a set rounds to behind a wall is kept', () => {
  // Floats are 1 apart there, so the centre is stored 0.4 behind the wall that it lies on.
  const z = -1e7 - 0.6;
  const buffer = new OcclusionBuffer(16, 16);
  buffer.begin(multiply(plainProjection(), translation([0, 0, -z - 5])));
  buffer.drawBoxes([-9, -9, z, 9, 9, z]);
  expect(buffer.sphereVisible([0, 0, z - 0.4], 0)).toBe(false);
  expect(SphereSet.from([0, 0, z, 0]).cull(EVERYWHERE, buffer)).toHaveLength(1);
});

test('both back ends hold the same depths, bit for bit, and give the same verdicts', () => {
  const buffers = (['simd', 'js'] as const).map((backend) => new OcclusionBuffer(75, 41, { backend }));
  expect(buffers.map(({ backend }) => backend)).toEqual(['simd', 'js']);
  for (let index = 0; index < 150; index++) {
    const scene = randomScene(new Random(2, index));
    const [simd, js] = buffers.map((buffer) => {
      drawScene(buffer, scene);
      const random = new Random(3, index);
      const { eye, lens } = scene.camera;
      const boxes = [];
      const verdicts = Array.from({ length: 100 }, () => {
        const distance = lens.near * random.magnitude(1, 1e4);
        const centre = eye.map((at) => at + distance * random.between(-1, 1));
        const size = distance * random.magnitude(1e-3, 0.3);
        const corner = centre.map((at) => at + size);
        boxes.push(...centre, ...corner);
        return [buffer.boxVisible(centre, corner), buffer.sphereVisible(centre, size)];
      });
      const { raster } = buffer.current;
      return `${verdicts} ${BoxSet.from(boxes).cull(EVERYWHERE, buffer)} ${Array.from({ length: 75 * 41 }, (_, i) => raster.depthAt(i % 75, Math.floor(i / 75)))}`;
    });
    expect(simd === js, `scene ${index}`).toBe(true);
  }
});

const page = inBrowser<typeof import('./pictures.page.js')>('../occlusion/pictures.page.ts');

test('a GPU draws the same pixels without what is hidden, with MSAA and at four times the size', async () => {
  const { samples, wrong, hidden, shown } = await page.compareScenes(30);
  expect(samples).toBeGreaterThan(1);
  expect(wrong).toEqual([]);
  expect(hidden).toBeGreaterThan(500);
  expect(shown).toBeGreaterThan(1000);
});
