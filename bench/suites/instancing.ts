import { markdownTable } from '../../scripts/docs/sections.js';
import { formatTime } from '../format.js';
import type * as Measures from '../instancing/measure.js';
import type { Timing } from '../race.js';
import type { Section, Suite } from '../suite.js';
import { inFreshPages, spreadOf, timeOf } from '../three/inPage.js';

const WORKLOADS: Record<string, Measures.Workload> = {
  'A tenth in view': {},
  'With three levels': { levels: true },
  'With a shadow': { shadows: true },
  '1,000 move': { moving: 1000 },
  'All move': { moving: 100_000 },
  'Most in view': { fromOutside: true },
};

function table(results: [string, Timing[][]][]): string {
  const names = results[0][1][0].map(({ name }) => name);
  const rows = results.map(([workload, runs]) => {
    const [ours, ...peers] = runs[0].keys();
    const [best] = peers.sort((a, b) => timeOf(runs, a) - timeOf(runs, b));
    const entrants = names.map((name) => runs[0].findIndex((timing) => timing.name === name));
    const times = entrants.map((entrant) => (entrant < 0 ? 'n/a' : formatTime(timeOf(runs, entrant))));
    return [workload, ...times, spreadOf(runs, ours, best)];
  });
  return markdownTable(['100,000 instances', ...names, 'Speed against the best peer'], rows, [1, 2, 3, 4, 5]);
}

export const instancing: Suite = {
  name: 'instancing',
  run: ({ processes }) =>
    inFreshPages<typeof Measures, Section[]>(
      new URL('../instancing/measure.ts', import.meta.url),
      ['@three.ez/instanced-mesh'],
      processes,
      async (measure, setting) => {
        const results: [string, Timing[][]][] = [];
        for (const [name, workload] of Object.entries(WORKLOADS))
          results.push([name, await measure((page) => page.measure(workload))]);
        const markdown = `${table(results)}\n\n${setting}`;
        return [{ id: 'instancing', title: "A three.js frame's CPU time", markdown, page: 'docs/three-speed.md' }];
      },
    ),
};
