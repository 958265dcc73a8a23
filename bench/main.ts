import { existsSync } from 'node:fs';
import { Command, Option } from 'commander';
import { writeWhole } from '../harness/host/files/writeWhole.js';
import { writeSections } from '../scripts/docs/sections.js';
import type { Section, Suite } from './suite.js';
import { frames } from './suites/frames.js';
import { hardCases } from './suites/hardCases.js';
import { instancing } from './suites/instancing.js';
import { methods } from './suites/methods.js';
import { scene, shares, sizes, spheres } from './suites/peers.js';
import { chromium, targets } from './suites/targets.js';

const SUITES: Suite[] = [targets, frames, hardCases, methods, shares, spheres, scene, sizes, chromium, instancing];
const BISTRO = '../shared/scenes/bistro.gltf';

const options = new Command('npm run bench --')
  .description('Times the batch classes beside their peers.')
  .addOption(new Option('--only <suites...>', 'run only these').choices(SUITES.map(({ name }) => name)))
  .option('--scene <file>', 'a glTF scene to measure', existsSync(BISTRO) ? BISTRO : undefined)
  .option('--write', 'rewrite the figures in docs/')
  .parse()
  .opts<{ only?: string[]; scene?: string; write?: boolean }>();

/** Pads the cells of Markdown tables, and drops their marks, for a terminal. */
function plainText(markdown: string): string {
  const lines = markdown.replace(/\*\*|`/g, '').split('\n');
  const rows = lines.map((line) => (line.startsWith('| ') ? line.slice(2, -2).split(' | ') : undefined));
  const widthOf = (column: number): number => Math.max(...rows.map((cells) => cells?.[column]?.length ?? 0));
  const pad = (cell: string, column: number): string =>
    /^-+:?$/.test(cell) ? '-'.repeat(widthOf(column)) : cell.padEnd(widthOf(column));
  return lines.map((line, i) => rows[i]?.map(pad).join('  ').trimEnd() ?? line).join('\n');
}

function save({ id, markdown, page = 'docs/performance.md', files = {} }: Section): void {
  writeSections(page, { [id]: markdown });
  for (const [path, text] of Object.entries(files)) writeWhole(path, text);
}

for (const suite of SUITES.filter(({ name }) => options.only?.includes(name) ?? true)) {
  const sections = await suite.run(options);
  if (sections.length === 0) console.log(`\nSkipped ${suite.name}: it has nothing to measure. See --help.`);
  for (const section of sections) {
    console.log(`\n${section.title}\n\n${plainText(section.markdown)}`);
    if (options.write) save(section);
  }
}
