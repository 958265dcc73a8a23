import { markdownTable } from '../../scripts/docs/sections.js';
import { barChart } from '../chart.js';
import type { Field } from '../everyPeer.js';
import { formatNumber, formatTime } from '../format.js';
import { inFreshProcesses } from '../freshProcess.js';
import { allScenes } from '../gltfScene.js';
import type { Suite } from '../suite.js';

const isOurs = (name: string): boolean => name.startsWith('Box');

export const peers: Suite = {
  name: 'peers',
  async run(settings) {
    const measures = await inFreshProcesses<typeof import('../everyPeer.js')>(
      new URL('../everyPeer.ts', import.meta.url),
    );
    const scenes = await allScenes(settings);
    const fields: Field[] = [];
    for (const scene of scenes) fields.push(await measures.everyPeer(scene));
    const names = Object.keys(fields[0].times);
    const rows = [
      ...names.map((name) => [
        isOurs(name) ? `**${name}**` : name,
        ...fields.map(({ times }) => formatTime(times[name])),
      ]),
      ['Boxes', ...fields.map(({ count }) => count.toLocaleString('en-US'))],
      ['Share visible', ...fields.map(({ visible }) => `${formatNumber(100 * visible)}%`)],
    ];
    const markdown = markdownTable(
      ['', ...scenes.map(({ name }) => name)],
      rows,
      fields.map((_, i) => i + 1),
    );
    const bars = names.map((name) => ({ name, ms: fields[0].times[name], isOurs: isOurs(name) }));
    const files = {
      'docs/images/performance.svg': barChart('Culling 100,000 boxes in random order, a tenth visible', bars),
    };
    return [{ id: 'peers', title: 'Every peer', markdown, files }];
  },
};
