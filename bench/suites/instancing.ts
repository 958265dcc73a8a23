import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { REVISION } from 'three';
import { markdownTable } from '../../scripts/docs/sections.js';
import type { InPage } from '../../test/support/browser.js';
import { formatRatio, formatTime } from '../format.js';
import { inChromium } from '../inBrowser.js';
import type { Workload } from '../instancing/measure.js';
import { speedUp, type Timing } from '../race.js';
import type { Suite } from '../suite.js';

const WORKLOADS: Record<string, Workload> = {
  'A tenth in view': {},
  'With three levels': { levels: true },
  'With a shadow': { shadows: true },
  '1,000 move': { moving: 1000 },
  'All move': { moving: 100_000 },
  'Most in view': { fromOutside: true },
};

function table(results: [string, Timing[]][]): string {
  const names = results[0][1].map(({ name }) => name);
  const rows = results.map(([workload, timings]) => {
    const [ours, ...peers] = timings;
    const [best] = peers.sort((a, b) => a.ms - b.ms);
    const cells = names.map((name) => timings.find((timing) => timing.name === name));
    const times = cells.map((timing) => (timing ? formatTime(timing.ms) : 'n/a'));
    return [workload, ...times, `**${formatRatio(speedUp(ours, best).ratio)}**`];
  });
  return markdownTable(['100,000 instances', ...names, 'Speed against the best peer'], rows, [1, 2, 3, 4, 5]);
}

export const instancing: Suite = {
  name: 'instancing',
  run: () =>
    inChromium(new URL('../instancing/measure.ts', import.meta.url), async (page: Measures, browser) => {
      const results: [string, Timing[]][] = [];
      for (const [name, workload] of Object.entries(WORKLOADS)) results.push([name, await page.measure(workload)]);
      const { version } = JSON.parse(readFileSync('bench/node_modules/@three.ez/instanced-mesh/package.json', 'utf8'));
      const machine = `${cpus()[0].model.trim()}, ${cpus().length} cores`;
      const setting = `${browser} on ${machine}; three.js r${REVISION}, @three.ez/instanced-mesh ${version}.`;
      const markdown = `${table(results)}\n\n${setting}`;
      return [{ id: 'instancing', title: "A three.js frame's CPU time", markdown, page: 'docs/three.md' }];
    }),
};

type Measures = InPage<typeof import('../instancing/measure.js')>;
