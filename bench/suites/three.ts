import { basename } from 'node:path';
import { median } from 'simple-statistics';
import { readScene } from '../../harness/host/scene/files.js';
import { markdownTable } from '../../scripts/docs/sections.js';
import { formatNumber, formatRatio, formatTime } from '../format.js';
import type { Section, Suite } from '../suite.js';
import { inFreshPages, type Measure, spreadOf, timeOf } from '../three/inPage.js';
import type * as Measures from '../three/measure.js';
import { ALL, NOTICING, STATIC, STOCK } from '../three/sceneCullers.js';

type Row = Parameters<typeof Measures.measureScene>;

/** The others are for scenes that stand still. */
const FOR_MOVING = [STOCK, NOTICING];

function suiteOf(
  name: string,
  title: string,
  peer: string,
  table: (measure: Measure<typeof Measures>, scene?: string) => Promise<string>,
): Suite {
  return {
    name,
    run: ({ scene, processes }) =>
      inFreshPages<typeof Measures, Section[]>(
        new URL('../three/measure.ts', import.meta.url),
        [peer],
        processes,
        async (measure, setting) => [
          { id: name, title, markdown: `${await table(measure, scene)}\n\n${setting}`, page: 'docs/three-speed.md' },
        ],
      ),
  };
}

export const threeScenes = suiteOf(
  'three-scenes',
  "A whole scene's frame",
  'three-mesh-bvh',
  async (measure, scene) => {
    const scenes: Record<string, Row> = {
      'A city of 20,000 meshes, from the street': [['city', 20_000], ALL],
      'The city, seen to its edge': [['city', 20_000, 1], ALL],
      'The same meshes in the open': [['openAir', 20_000], ALL],
      'The open, seen to its edge': [['openAir', 20_000, 1], ALL],
      'One block of 50 meshes': [['block', 50], ALL],
      '5,000 meshes, all in view and all moving': [['swarm', 5000], FOR_MOVING],
    };
    if (scene) {
      const layout = await readScene(scene);
      scenes[`${basename(scene)}: ${formatNumber(layout.objects.length)} boxes`] = [layout, ALL];
    }
    const rows: string[][] = [];
    for (const [name, row] of Object.entries(scenes)) {
      const runs = await measure((page) => page.measureScene(...row));
      const entrants = ALL.slice(1).map((column) => row[1].indexOf(column));
      const cells = entrants.map((entrant) => (entrant < 0 ? 'n/a' : spreadOf(runs, entrant, 0)));
      const calls = runs[0].slice(0, 2).map(({ drawCalls }) => Math.round(drawCalls).toLocaleString('en-US'));
      rows.push([name, formatTime(timeOf(runs, 0)), ...cells, calls.join(' → ')]);
    }
    return markdownTable(['Scene', ...ALL, 'Draw calls'], rows, [1, 2, 3, 4, 5]);
  },
);

export const threeBatched = suiteOf(
  'three-batched',
  "A BatchedMesh's frame",
  '@three.ez/batched-mesh-extensions',
  async (measure) => {
    const runs = await measure((page) => page.measureBatches());
    const [timings] = runs;
    const ours = 1;
    const rows = [
      ['A frame', ...timings.map((_, entrant) => formatTime(timeOf(runs, entrant)))],
      ['Our speed against it', ...timings.map((_, entrant) => (entrant === ours ? '' : spreadOf(runs, ours, entrant)))],
    ];
    return markdownTable(['100,000 instances, sorted', ...timings.map(({ name }) => name)], rows, [1, 2, 3, 4]);
  },
);

export const threeSetUp = suiteOf('three-setup', 'Setting up a scene', 'three-mesh-bvh', async (measure) => {
  const names = ALL.filter((name) => name !== STATIC);
  const sizes = [20_000, 200_000];
  const costs: Measures.Cost[][] = sizes.map(() => []);
  for (const [row, meshes] of sizes.entries()) {
    for (const name of names) {
      const runs = await measure((page) => page.measureSetUp(meshes, name));
      costs[row].push({ ms: median(runs.map((run) => run.ms)), bytes: median(runs.map((run) => run.bytes)) });
    }
  }
  /** Stock three.js keeps nothing more, so it has no memory to show. */
  const cell = (column: number, time: string, memory: string): string => (column ? `${time}, ${memory}` : time);
  const rows = costs.map((row, i) => [
    sizes[i].toLocaleString('en-US'),
    ...row.map(({ ms, bytes }, column) => cell(column, formatTime(ms), `${formatNumber(bytes / 1e6)} MB`)),
  ]);
  const growth = costs[0].map(({ ms, bytes }, column) =>
    cell(column, formatRatio(costs[1][column].ms / ms), formatRatio(costs[1][column].bytes / bytes)),
  );
  return markdownTable(['Meshes', ...names], [...rows, ['Ten times the meshes cost', ...growth]], [1, 2, 3]);
});
