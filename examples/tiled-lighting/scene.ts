import { createRandom } from '../shared/random.js';

export const LIGHT_COUNT = 1000;
const REACH = 70;
const COLORS = [
  [9, 3, 0.3],
  [9, 0.6, 0.9],
  [0.3, 5, 6],
  [0.3, 1.6, 9],
];

/** Pillars of many heights, then the floor: last, so that the depth test spares the pixels under the pillars. */
export function createHall(): Float32Array {
  const random = createRandom(3);
  const boxes: number[] = [];
  for (let x = REACH; x >= -REACH; x -= 5) {
    for (let z = REACH; z >= -REACH; z -= 5) {
      if (random() < 0.55) boxes.push(x - 0.7, 0, z - 0.7, x + 0.7, 0.8 + 7 * random() ** 3, z + 0.7);
    }
  }
  return new Float32Array([...boxes, -REACH - 5, -1, -REACH - 5, REACH + 5, 0, REACH + 5]);
}

/** The lights at a time in seconds, as `TiledLighting.draw` takes them. Each circles its own spot. */
export function lightsAt(time: number): Float32Array {
  const random = createRandom(5);
  const lights = new Float32Array(LIGHT_COUNT * 8);
  for (let i = 0; i < LIGHT_COUNT; i++) {
    const angle = random(0, 7) + time * random(-0.8, 0.8);
    const x = random(-REACH, REACH) + 3 * Math.cos(angle);
    const z = random(-REACH, REACH) + 3 * Math.sin(angle);
    lights.set([x, random(0.4, 2.5), z, random(4.5, 7)], i * 4);
    lights.set(COLORS[i % COLORS.length], (LIGHT_COUNT + i) * 4);
  }
  return lights;
}
