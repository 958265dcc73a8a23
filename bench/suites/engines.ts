import { markdownTable } from '../../scripts/docs/sections.js';
import type * as Engine from '../engines/babylon.js';
import { formatNumber, formatTime } from '../format.js';
import type { Suite } from '../suite.js';
import { inFreshPages, spreadOf, timeOf } from '../three/inPage.js';

const ENGINES = { 'Babylon.js': 'babylon', PlayCanvas: 'playCanvas' };
const BLOCKS = 30;

export const engines: Suite = {
  name: 'engines',
  async run({ processes }) {
    const rows: string[][] = [];
    let setting = '';
    for (const [name, file] of Object.entries(ENGINES)) {
      const module = new URL(`../engines/${file}.ts`, import.meta.url);
      setting = await inFreshPages<typeof Engine, string>(
        module,
        ['@babylonjs/core', 'playcanvas'],
        processes,
        async (measure, setting) => {
          for (const shadows of [false, true]) {
            const outcomes = await measure((page) => page.measure({ blocks: BLOCKS, shadows }, true));
            const [{ differingPixels, draws }] = outcomes;
            if (differingPixels > 0) throw new Error(`${name} drew another picture: ${differingPixels} pixels differ`);
            const runs = outcomes.map(({ timings }) => timings);
            const times = [0, 1].map((entrant) => formatTime(timeOf(runs, entrant)));
            const label = shadows ? `${name}, with a sun's shadows` : name;
            rows.push([
              label,
              ...draws.map((count) => formatNumber(Math.round(count))),
              ...times,
              spreadOf(runs, 1, 0),
            ]);
          }
          return setting;
        },
      );
    }
    const header = ['Engine', 'Draws', 'With the recipe', 'Frame', 'With the recipe', 'Speed'];
    const markdown = `${markdownTable(header, rows, [1, 2, 3, 4, 5])}\n\n${setting}`;
    return [{ id: 'engines', title: 'Other engines, in a city of boxes', markdown, page: 'docs/engines.md' }];
  },
};
