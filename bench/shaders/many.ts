import { fileURLToPath } from 'node:url';
import { generateTwin } from '../../codegen/index.js';
import { markdownTable } from '../../scripts/docs/sections.js';
import { Random } from '../../test/oracle/random.js';
import { formatRatio, formatTime } from '../format.js';
import { race, speedUp } from '../race.js';
import type { Suite } from '../suite.js';

const POINTS = 100_000;
const WAVES = [1, 0.3, 0.24, 46, 0.6, 1, 0.17, 27, -0.3, 1, 0.12, 15, 1, -0.7, 0.09, 9];

/** In metres. The loop by hand computes in doubles, and the twins in floats. */
const LARGEST_DIFFERENCE = 1e-3;

interface Twins {
  surface(p: ArrayLike<number>, dst: Float32Array): Float32Array;
  surfaceMany(points: Float32Array, dst: Float32Array): Float32Array;
}

/** As one would write it with care: what depends only on the wave is worked out before the loop. */
function byHand(points: Float32Array, time: number, dst: Float32Array): void {
  const terms = new Float64Array(20);
  for (let i = 0; i < 4; i++) {
    const [x, z, steepness, length] = WAVES.slice(4 * i, 4 * i + 4);
    const [norm, k] = [Math.hypot(x, z), (2 * Math.PI) / length];
    terms.set([x / norm, z / norm, k, Math.sqrt(9.81 * k) * time, steepness / k], 5 * i);
  }
  for (let point = 0; point < POINTS; point++) {
    const restX = points[2 * point];
    const restZ = points[2 * point + 1];
    let x = restX;
    let y = 0;
    let z = restZ;
    for (let i = 0; i < 20; i += 5) {
      const phase = terms[i + 2] * (terms[i] * restX + terms[i + 1] * restZ) - terms[i + 3];
      const sideways = terms[i + 4] * Math.cos(phase);
      x += terms[i] * sideways;
      y += terms[i + 4] * Math.sin(phase);
      z += terms[i + 1] * sideways;
    }
    dst[3 * point] = x;
    dst[3 * point + 1] = y;
    dst[3 * point + 2] = z;
  }
}

function byTwin({ surface }: Twins, points: Float32Array, dst: Float32Array): void {
  const [p, result] = [new Float32Array(2), new Float32Array(3)];
  for (let point = 0; point < POINTS; point++) {
    p[0] = points[2 * point];
    p[1] = points[2 * point + 1];
    surface(p, result);
    for (let axis = 0; axis < 3; axis++) dst[3 * point + axis] = result[axis];
  }
}

/** Points in rows make each sine like the last, which suits the branches in Math.sin. Scattered points do not. */
function layouts(): [string, Float32Array][] {
  const random = new Random(1);
  const inRows = (i: number): number => 0.25 * (i % 2 === 0 ? (i >> 1) % 400 : Math.floor(i / 800)) - 40;
  return [
    ['In rows', Float32Array.from({ length: 2 * POINTS }, (_, i) => inRows(i))],
    ['Scattered', Float32Array.from({ length: 2 * POINTS }, () => random.between(-200, 200))],
  ];
}

export const many: Suite = {
  name: 'many',
  async run() {
    const { code } = generateTwin(fileURLToPath(new URL('gerstner.glsl', import.meta.url)), {
      language: 'js',
      simd: true,
    });
    const module = await import(`data:text/javascript;base64,${Buffer.from(code).toString('base64')}`);
    const uniforms = { time: 0, waves: WAVES };
    const twins: Twins = module.withUniforms(uniforms);

    const rows = layouts().map(([layout, points]) => {
      const ways: [string, (dst: Float32Array) => unknown][] = [
        ['by hand', (dst) => byHand(points, uniforms.time, dst)],
        ['surface', (dst) => byTwin(twins, points, dst)],
        ['surfaceMany', (dst) => twins.surfaceMany(points, dst)],
      ];
      const results = ways.map(() => new Float32Array(3 * POINTS));
      const contenders = ways.map(([name, run], i) => ({
        name,
        frames: 4,
        frame(step: number) {
          uniforms.time = 10 + step / 60;
          run(results[i]);
        },
      }));
      const [hand, ...ours] = race(contenders);
      for (const result of results) {
        const agrees = result.every((value, i) => Math.abs(value - results[0][i]) <= LARGEST_DIFFERENCE);
        if (!agrees) throw new Error('A twin and the loop by hand give different points.');
      }
      const cells = ours.map((timing) => `${formatTime(timing.ms)}, ${formatRatio(speedUp(timing, hand).ratio)}`);
      return [layout, formatTime(hand.ms), ...cells];
    });
    const markdown = markdownTable(['Points', 'By hand', '`surface` for each', '`surfaceMany`'], rows, [1, 2, 3]);
    return [{ id: 'many', title: '100,000 points of four Gerstner waves', markdown, page: 'docs/compiler-speed.md' }];
  },
};
