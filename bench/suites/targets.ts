import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { markdownTable } from '../../scripts/docs/sections.js';
import type { InPage } from '../../test/support/browser.js';
import { formatRatio, formatTime } from '../format.js';
import { inChromium } from '../inBrowser.js';
import { measureTargets, type Target } from '../measure.js';
import { speedUp, type Timing } from '../race.js';
import type { Suite } from '../suite.js';
import { fieldTable } from './peers.js';

const TARGETS: { key: Target; ours: string; peer: string; least: number }[] = [
  { key: 'boxes', ours: '`BoxSet.cull`', peer: 'three.js `intersectsBox`', least: 20 },
  { key: 'spheres', ours: '`SphereSet.cull`', peer: 'three.js `intersectsSphere`', least: 20 },
  { key: 'tree', ours: '`BoxTree.cull`', peer: 'bvh.js `frustumCulling`', least: 20 },
  { key: 'build', ours: '`BoxTree.from`', peer: 'bvh.js `createFromArray`', least: 10 },
  { key: 'move', ours: '`setTransformed`, `cull`', peer: 'three.js `applyMatrix4`, `intersectsBox`', least: 10 },
  { key: 'twin', ours: '`boxInFrustum` calls', peer: 'three.js `intersectsBox`', least: 1 },
];

const PEERS = ['three', 'bvh.js', 'playcanvas', '@babylonjs/core', '@math.gl/culling'];

function versionOf(name: string): string {
  const lock = name === 'three' ? 'package-lock.json' : 'bench/package-lock.json';
  return `${name} ${JSON.parse(readFileSync(lock, 'utf8')).packages[`node_modules/${name}`].version}`;
}

function table(timings: Record<Target, Timing[]>): string {
  const rows = TARGETS.map(({ key, ours, peer, least }) => {
    const [our, their] = timings[key];
    const { ratio, low, high } = speedUp(our, their);
    const faster = `**${formatRatio(ratio)}** (${formatRatio(low)} to ${formatRatio(high)})`;
    return [
      ours,
      formatTime(our.ms),
      peer,
      formatTime(their.ms),
      faster,
      `${least}x: ${ratio >= least ? 'met' : 'missed'}`,
    ];
  });
  return markdownTable(['Ours', 'Time', 'Peer', 'Time', 'Faster (quartiles)', 'Target'], rows, [1, 3]);
}

export const targets: Suite = {
  name: 'targets',
  async run() {
    const machine = `${cpus()[0].model.trim()}, ${cpus().length} cores`;
    const setting = `Node ${process.versions.node} on ${machine}. Peers: ${PEERS.map(versionOf).join(', ')}.`;
    const markdown = `${table(measureTargets())}\n\n${setting}`;
    return [{ id: 'targets', title: '100,000 boxes, a tenth visible, in Node', markdown }];
  },
};

export const chromium: Suite = {
  name: 'chromium',
  run: () =>
    inChromium(new URL('../measure.ts', import.meta.url), async (page: Measures, version) => {
      const markdown = `${table(await page.measureTargets())}\n\n${version}, on the same machine.`;
      const fields = { Boxes: await page.measureRandomBoxes(100_000, 10) };
      const spheres = { Spheres: await page.measureRandomSpheres(100_000) };
      return [
        { id: 'chromium', title: '100,000 boxes, a tenth visible, in Chromium', markdown },
        { id: 'chromium-peers', title: 'Every peer in Chromium', markdown: fieldTable({ ...fields, ...spheres }) },
      ];
    }),
};

type Measures = InPage<typeof import('../measure.js')>;
