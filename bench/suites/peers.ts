import { basename } from 'node:path';
import { readScene } from '../../harness/host/scene/files.js';
import { markdownTable } from '../../scripts/docs/sections.js';
import { transformAabb } from '../../src/f64.js';
import { barChart } from '../chart.js';
import { formatNumber, formatTime } from '../format.js';
import { type Field, measureBoxes, measureRandomBoxes, measureRandomSpheres } from '../measure.js';
import { HEADINGS } from '../race.js';
import type { Suite } from '../suite.js';
import { viewOf, type Workload, workloadOf } from '../workload.js';

const isOurs = (name: string): boolean => /^(Box|Sphere)/.test(name);

/** One column for each field, and one row for each contender. */
export function fieldTable(fields: Record<string, Field>): string {
  const columns = Object.values(fields);
  const names = new Set(columns.flatMap(({ timings }) => timings.map(({ name }) => name)));
  const rows = [...names].map((name) => [
    isOurs(name) ? `**${name}**` : name,
    ...columns.map(({ timings }) => {
      const timing = timings.find((each) => each.name === name);
      return timing ? formatTime(timing.ms) : '';
    }),
  ]);
  const shares = ['Share visible', ...columns.map(({ visible }) => `${formatNumber(100 * visible)}%`)];
  const numeric = columns.map((_, i) => i + 1);
  return markdownTable(['', ...Object.keys(fields)], [...rows, shares], numeric);
}

export const sizes: Suite = {
  name: 'sizes',
  async run() {
    const counts = [1000, 10_000, 100_000, 1_000_000];
    const fields = Object.fromEntries(counts.map((count) => [formatNumber(count), measureRandomBoxes(count, 10)]));
    const bars = fields['100,000'].timings.map(({ name, ms }) => ({ name, ms, isOurs: isOurs(name) }));
    const files = { 'docs/images/performance.svg': barChart('Culling 100,000 boxes, a tenth visible', bars) };
    return [{ id: 'sizes', title: 'By number of boxes', markdown: fieldTable(fields), files }];
  },
};

export const shares: Suite = {
  name: 'shares',
  async run() {
    const fields = ([1, 50, 100] as const).map((share) => [`${share}%`, measureRandomBoxes(100_000, share)]);
    return [
      { id: 'shares', title: '100,000 boxes, by share visible', markdown: fieldTable(Object.fromEntries(fields)) },
    ];
  },
};

export const spheres: Suite = {
  name: 'spheres',
  async run() {
    const fields = [1000, 100_000].map((count) => [formatNumber(count), measureRandomSpheres(count)]);
    return [{ id: 'spheres', title: 'By number of spheres', markdown: fieldTable(Object.fromEntries(fields)) }];
  },
};

async function sceneWorkload(path: string): Promise<Workload> {
  const { objects, cameras } = await readScene(path);
  const boxes = new Float32Array(6 * objects.length);
  for (const [i, { min, max, world }] of objects.entries()) {
    transformAabb(min, max, world, boxes.subarray(6 * i), boxes.subarray(6 * i + 3));
  }
  // Some peers make NaN of an infinite far plane.
  const finite = cameras.filter(({ lens }) => lens.zfar !== null);
  const chosen = Array.from({ length: HEADINGS }, (_, i) => finite[Math.floor((i * finite.length) / HEADINGS)]);
  const views = chosen.map(({ view, projection }) => viewOf(view, projection));
  return workloadOf(boxes, views);
}

export const scene: Suite = {
  name: 'scene',
  async run({ scene: path }) {
    if (!path) return [];
    const field = measureBoxes(await sceneWorkload(path));
    const heading = `${basename(path)}, ${field.count.toLocaleString('en-US')} boxes`;
    return [{ id: 'scene', title: 'A real scene', markdown: fieldTable({ [heading]: field }) }];
  },
};
