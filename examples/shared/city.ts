import { createRandom } from './random.js';

/** From one street's middle to the next. Streets run along the multiples of it. */
export const BLOCK = 48;
const STREET = 14;

/** Towers, what stands on their roofs, and cars: min xyz and max xyz for each box. */
export function createCity(blocksAcross: number): Float32Array {
  const random = createRandom(11);
  const boxes: number[] = [];
  const stand = (x: number, z: number, width: number, depth: number, bottom: number, height: number): number => {
    boxes.push(x - width / 2, bottom, z - depth / 2, x + width / 2, bottom + height, z + depth / 2);
    return bottom + height;
  };

  function addBuilding(x: number, z: number, lot: number, height: number): void {
    let [width, depth] = [lot * random(0.78, 0.95), lot * random(0.78, 0.95)];
    let roof = stand(x, z, width, depth, 0, height);
    for (let tier = height * 0.35; tier > 9; tier *= 0.5) {
      [width, depth] = [width * 0.72, depth * 0.72];
      roof = stand(x, z, width, depth, roof, tier);
    }
    stand(x + random(-0.25, 0.25) * width, z + random(-0.25, 0.25) * depth, 2.5, 2.5, roof, random(1, 2.5));
  }

  function addBlock(x: number, z: number): void {
    const downtown = Math.exp(-((Math.hypot(x, z) / (blocksAcross * BLOCK * 0.24)) ** 2));
    const lots = random() < 0.22 * downtown + 0.04 ? 1 : 2;
    const lot = (BLOCK - STREET) / lots;
    for (let i = 0; i < lots * lots; i++) {
      const height = random(7, 16) + random() ** 3 * (14 + 55 * downtown) + (lots === 1 ? 45 * downtown : 0);
      addBuilding(
        x + STREET / 2 + lot * ((i % lots) + 0.5),
        z + STREET / 2 + lot * (Math.floor(i / lots) + 0.5),
        lot,
        height,
      );
    }
    for (const lane of [-2.5, 2.5]) {
      stand(x + lane, z + random(9, BLOCK - 9), 1.9, 4.4, 0, 1.5);
      stand(x + random(9, BLOCK - 9), z + lane, 4.4, 1.9, 0, 1.5);
    }
  }

  const half = blocksAcross >> 1;
  for (let x = -half; x < half; x++) {
    for (let z = -half; z < half; z++) addBlock(x * BLOCK, z * BLOCK);
  }
  return new Float32Array(boxes);
}
