import { basename } from 'node:path';
import { readScene } from '../../harness/host/scene/files.js';
import { markdownTable } from '../../scripts/docs/sections.js';
import { formatNumber, formatRatio, formatTime } from '../format.js';
import { speedUp } from '../race.js';
import type { Section, Suite } from '../suite.js';
import { inFreshPages, type Measure } from '../three/inPage.js';
import type * as Measures from '../three/measure.js';
import { NOTICING, SCENE_CULLERS, STATIC, STOCK } from '../three/sceneCullers.js';

type Row = Parameters<typeof Measures.measureScene>;

const ALL = Object.keys(SCENE_CULLERS);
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
    run: ({ scene }) =>
      inFreshPages<typeof Measures, Section[]>(
        new URL('../three/measure.ts', import.meta.url),
        [peer],
        async (measure, setting) => [
          { id: name, title, markdown: `${await table(measure, scene)}\n\n${setting}`, page: 'docs/three.md' },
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
      const results = await measure((page) => page.measureScene(...row));
      const [stock, ours] = results;
      const cells = ALL.slice(1).map((column) => {
        const result = results.find((each) => each.name === column);
        const ratio = result && formatRatio(speedUp(result, stock).ratio);
        return result
          ? `${formatTime(result.ms)}, ${[NOTICING, STATIC].includes(column) ? `**${ratio}**` : ratio}`
          : 'n/a';
      });
      const calls = [stock, ours].map(({ drawCalls }) => Math.round(drawCalls).toLocaleString('en-US'));
      rows.push([name, formatTime(stock.ms), ...cells, calls.join(' → ')]);
    }
    return markdownTable(['Scene', ...ALL, 'Draw calls'], rows, [1, 2, 3, 4, 5]);
  },
);

export const threeBatched = suiteOf(
  'three-batched',
  "A BatchedMesh's frame",
  '@three.ez/batched-mesh-extensions',
  async (measure) => {
    const timings = await measure((page) => page.measureBatches());
    const ours = timings[1];
    const ratios = timings.map((timing) => (timing === ours ? '' : `**${formatRatio(speedUp(ours, timing).ratio)}**`));
    const rows = [
      ['A frame', ...timings.map(({ ms }) => formatTime(ms))],
      ['Our speed against it', ...ratios],
    ];
    return markdownTable(['100,000 instances, sorted', ...timings.map(({ name }) => name)], rows, [1, 2, 3, 4]);
  },
);

export const threeSetUp = suiteOf('three-setup', 'Setting up a scene', 'three-mesh-bvh', async (measure) => {
  const names = ALL.filter((name) => name !== STATIC);
  const rows: string[][] = [];
  for (const meshes of [20_000, 200_000]) {
    const row = [meshes.toLocaleString('en-US')];
    for (const name of names) {
      const { ms, bytes } = await measure((page) => page.measureSetUp(meshes, name));
      row.push(name === STOCK ? formatTime(ms) : `${formatTime(ms)}, ${formatNumber(bytes / 1e6)} MB`);
    }
    rows.push(row);
  }
  return markdownTable(['Meshes', ...names], rows, [1, 2, 3]);
});
