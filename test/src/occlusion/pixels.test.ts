// Random rays seldom pass within a sixteenth of a pixel of a corner, so these go through every corner.
import { expect, test } from 'vitest';
import { OcclusionBuffer } from '../../../src/index.js';
import { add, Random, subtract, transform } from '../../oracle/index.js';
import { drawScene, inView, randomScene, type Scene, trianglesOf } from './promise.js';

const [WIDTH, HEIGHT] = [22, 17];
/** From a pixel's centre. A GPU may move a vertex by a sixteenth of a pixel. */
const REACH = 0.56;

/** Returns how many pixels hide what is a quarter farther than their occluders. */
function checkPixels(buffer: OcclusionBuffer, scene: Scene, name: string) {
  const { camera } = scene;
  const { lens, eye, orientation } = camera;
  const far = Math.min(lens.far, 1e4 * lens.near);
  const triangles = trianglesOf(scene);
  const toWorld = (point: number[]) => transform(orientation, point).slice(0, 3);

  function hitAt(x: number, y: number): number {
    const [u, v] = [x / WIDTH, y / HEIGHT].map((share) => Math.min(Math.max(share, 0), 1));
    const start = inView(camera, u, v, 0);
    const step = subtract(inView(camera, u, v, 1), start);
    const near = lens.near / (1 - (lens.tilt ? lens.tilt[0] * step[0] + lens.tilt[1] * step[1] : 0));
    return near > 0 && near < far ? triangles.firstHit(toWorld(start), toWorld(step), near * (1 - 1e-9)) : Number.NaN;
  }

  let hiding = 0;
  for (let y = 0.5; y < HEIGHT; y++) {
    for (let x = 0.5; x < WIDTH; x++) {
      const sees = (distance: number) => {
        const point = add(eye, toWorld(inView(camera, x / WIDTH, y / HEIGHT, distance)));
        return buffer.boxVisible(point, point);
      };
      if (sees(far)) continue;
      const hit = Math.max(...[-REACH, REACH].flatMap((dx) => [hitAt(x + dx, y - REACH), hitAt(x + dx, y + REACH)]));
      if (hit >= far || (hit > 0 && !sees(hit))) expect.fail(`${name}: the pixel at ${x}, ${y} hides too much.`);
      if (hit > 0 && !sees(1.25 * hit)) hiding++;
    }
  }
  return hiding;
}

test.each([
  [0, 4700],
  [1, 6050],
  [2, 4850],
  [3, 3900],
])('with seed %i, a pixel hides only what is behind all of it, and over %i do', (seed, fewest) => {
  const buffer = new OcclusionBuffer(WIDTH, HEIGHT, { backend: seed ? 'simd' : 'js' });
  let hiding = 0;
  for (let index = 0; index < 60; index++) {
    const scene = randomScene(new Random(10 + seed, index));
    drawScene(buffer, scene);
    hiding += checkPixels(buffer, scene, `Scene ${index}`);
  }
  expect(hiding).toBeGreaterThan(fewest);
});
