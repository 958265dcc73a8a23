import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { median } from 'simple-statistics';
import { markdownTable } from '../../scripts/docs/sections.js';
import type { Duels } from '../culler.js';
import { formatRatio, formatSpread, formatTime } from '../format.js';
import { inFreshProcesses } from '../freshProcess.js';
import { allScenes } from '../gltfScene.js';
import { inChromium } from '../inBrowser.js';
import type { Scene } from '../scenes.js';
import type { Settings, Suite } from '../suite.js';

type Measures = typeof import('../measure.js');
const MEASURES = new URL('../measure.ts', import.meta.url);

const PEERS = ['three', 'bvh.js', 'three-mesh-bvh', 'playcanvas', '@babylonjs/core', '@math.gl/culling'];

function versionOf(name: string): string {
  const lock = name === 'three' ? 'package-lock.json' : 'bench/package-lock.json';
  return `${name} ${JSON.parse(readFileSync(lock, 'utf8')).packages[`node_modules/${name}`].version}`;
}

const ratiosOf = (runs: Duels[], row: string): number[] => runs.map((duels) => duels[row].peer / duels[row].ours);

/** A row for each duel: the range of the scenes' medians, then each scene with the spread of its processes. */
async function overScenes(settings: Settings, measure: (scene: Scene) => Promise<Duels>): Promise<string[][]> {
  const scenes = await allScenes(settings);
  const runs = scenes.map((): Duels[] => []);
  // The scenes take turns, so that a slow spell of the machine does not fall on one.
  for (let i = 0; i < settings.processes; i++) {
    for (const [index, scene] of scenes.entries()) runs[index].push(await measure(scene));
  }
  const rows = Object.keys(runs[0][0]).map((row) => {
    const ratios = runs.map((ofScene) => ratiosOf(ofScene, row));
    const medians = ratios.map(median);
    const range = `**${formatRatio(Math.min(...medians))} to ${formatRatio(Math.max(...medians))}**`;
    return [row, range, ...ratios.map(formatSpread)];
  });
  return [['Times as fast', 'Over the scenes', ...scenes.map(({ name }) => name)], ...rows];
}

const tableOf = ([header, ...rows]: string[][]): string => markdownTable(header, rows);

/** The README's sentences, from the table of `culling`. */
function summaryOf([header, ...rows]: string[][]): string {
  const [boxes, , tree] = rows.map(([, range]) => range.replace(/\*\*/g, '').replace('x to', ' to').slice(0, -1));
  return [
    `Over [${header.length - 2} scenes](docs/performance.md), the cull step of \`BoxSet\` is ${boxes} times as fast as three.js's.`,
    `\`BoxTree\`, a BVH, is ${tree} times as fast as bvh.js.`,
  ].join('\n');
}

export const culling: Suite = {
  name: 'culling',
  async run(settings) {
    const table = await overScenes(settings, (await inFreshProcesses<Measures>(MEASURES)).culling);
    const machine = `Node ${process.versions.node} on ${cpus()[0].model.trim()}, ${cpus().length} cores`;
    const note = `${settings.processes} processes for each scene. ${machine}. Peers: ${PEERS.map(versionOf).join(', ')}.`;
    return [
      { id: 'culling', title: 'Culling, in Node', markdown: `${tableOf(table)}\n\n${note}` },
      { id: 'sets', title: 'For the README', markdown: summaryOf(table), page: 'README.md' },
    ];
  },
};

export const peers: Suite = {
  name: 'peers',
  async run(settings) {
    const module = new URL('../everyPeer.ts', import.meta.url);
    const { otherEngines } = await inFreshProcesses<typeof import('../everyPeer.js')>(module);
    return [{ id: 'peers', title: 'Other engines', markdown: tableOf(await overScenes(settings, otherEngines)) }];
  },
};

export const streaming: Suite = {
  name: 'streaming',
  async run() {
    const module = new URL('../streaming.ts', import.meta.url);
    const measures = await inFreshProcesses<typeof import('../streaming.js')>(module);
    const rows = (await measures.streaming(1_000_000, 500, 600)).map(({ name, median, percentile99, worst }) => [
      name,
      ...[median, percentile99, worst].map(formatTime),
      formatRatio(percentile99 / median),
    ]);
    const header = ['Frame', 'Median', '99th percentile', 'Worst', '99th percentile over median'];
    return [{ id: 'streaming', title: 'A tree that streams', markdown: markdownTable(header, rows, [1, 2, 3, 4]) }];
  },
};

export const otherWork: Suite = {
  name: 'other-work',
  async run(settings) {
    const markdown = tableOf(await overScenes(settings, (await inFreshProcesses<Measures>(MEASURES)).otherWork));
    return [{ id: 'other-work', title: 'Moving boxes, single calls and the fallback', markdown }];
  },
};

export const hardCases: Suite = {
  name: 'hard-cases',
  async run({ processes }) {
    const measures = await inFreshProcesses<Measures>(MEASURES);
    const runs: Duels[] = [];
    for (let i = 0; i < processes; i++) runs.push(await measures.hardCases());
    const rows = Object.keys(runs[0]).map((row) => [
      row,
      formatTime(median(runs.map((duels) => duels[row].ours))),
      formatSpread(ratiosOf(runs, row)),
    ]);
    const markdown = markdownTable(['', 'Our time', 'Times as fast'], rows, [1]);
    return [{ id: 'hard-cases', title: 'Where we win by less', markdown }];
  },
};

export const chromium: Suite = {
  name: 'chromium',
  async run(settings) {
    let version = '';
    const table = await overScenes(settings, (scene) =>
      inChromium<Measures, Duels>(MEASURES, (page, browser) => {
        version = browser;
        return page.culling(scene);
      }),
    );
    return [
      {
        id: 'chromium',
        title: 'Culling, in Chromium',
        markdown: `${tableOf(table)}\n\n${version}, on the same machine.`,
      },
    ];
  },
};
