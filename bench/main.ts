import { existsSync } from 'node:fs';
import { Command, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../codegen/source/errors.js';
import { writeSections } from '../scripts/docs/sections.js';
import { COMPARABLE, compare, isCommit } from './compare.js';
import { many } from './shaders/many.js';
import type { Section, Settings, Suite } from './suite.js';
import { engines } from './suites/engines.js';
import { frames } from './suites/frames.js';
import { instancing } from './suites/instancing.js';
import { limits, methods } from './suites/methods.js';
import { occlusion } from './suites/occlusion.js';
import { chromium, culling, hardCases, otherWork, peers, streaming } from './suites/ratios.js';
import { threeBatched, threeScenes, threeSetUp } from './suites/three.js';
import { threeCrowd, threeEdits, threeShadows, threeShadowWalks, threeTown, threeWalks } from './suites/walks.js';

const SUITES: Suite[] = [
  culling,
  chromium,
  otherWork,
  hardCases,
  peers,
  streaming,
  frames,
  methods,
  limits,
  occlusion,
  instancing,
  threeWalks,
  threeTown,
  threeEdits,
  threeCrowd,
  threeShadows,
  threeShadowWalks,
  threeScenes,
  threeBatched,
  threeSetUp,
  engines,
  many,
];
const BISTRO = '../shared/scenes/bistro.gltf';

function parseCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number from 1 up.');
  return Number(text);
}

const command = new Command('npm run bench --')
  .description('Times the batch classes beside their peers.')
  .addOption(new Option('--only <suites...>', 'run only these').choices(SUITES.map(({ name }) => name)))
  .option('--scene <file>', 'a glTF scene to measure', existsSync(BISTRO) ? BISTRO : undefined)
  .option('--model <files...>', 'the glTF scenes of three-walks')
  .option('--walk <file>', 'the walk through them (default: the .walk.json beside each, or else a spiral)')
  .option('--processes <count>', 'how many fresh processes each ratio is taken over', parseCount, 3)
  .addOption(
    new Option('--compare <commits...>', 'compare two commits, or one with the working tree').conflicts('write'),
  )
  .option('--write', 'rewrite the figures in docs/')
  .parse();
const options = command.opts<Settings & { only?: string[]; compare?: string[]; write?: boolean }>();

/** Pads the cells of Markdown tables, and drops their marks, for a terminal. */
function plainText(markdown: string): string {
  const lines = markdown.replace(/\*\*|`/g, '').split('\n');
  const rows = lines.map((line) => (line.startsWith('| ') ? line.slice(2, -2).split(' | ') : undefined));
  const widthOf = (column: number): number => Math.max(...rows.map((cells) => cells?.[column]?.length ?? 0));
  const pad = (cell: string, column: number): string =>
    /^-+:?$/.test(cell) ? '-'.repeat(widthOf(column)) : cell.padEnd(widthOf(column));
  return lines.map((line, i) => rows[i]?.map(pad).join('  ').trimEnd() ?? line).join('\n');
}

function save({ id, markdown, page = 'docs/performance.md' }: Section): void {
  writeSections(page, { [id]: markdown });
}

function print({ title, markdown }: Section): void {
  console.log(`\n${title}\n\n${plainText(markdown)}`);
}

if (options.compare) {
  const comparable = Object.keys(COMPARABLE);
  const { compare: commits, only = comparable } = options;
  if (commits.length > 2) command.error('error: --compare takes one commit or two.');
  for (const name of commits) if (!isCommit(name)) command.error(`error: --compare: ${name} is not a commit.`);
  if (only.some((name) => !comparable.includes(name)))
    command.error(`error: --compare takes only ${comparable.join(', ')}.`);
  for await (const section of compare(commits, only, options)) print(section);
} else {
  for (const suite of SUITES.filter(({ name }) => options.only?.includes(name) ?? true)) {
    const sections = await suite.run(options).catch((error) => {
      if (error instanceof InputError) command.error(error.message, { exitCode: 2 });
      throw error;
    });
    if (sections.length === 0) console.log(`\nSkipped ${suite.name}: it has nothing to measure. See --help.`);
    for (const section of sections) {
      print(section);
      if (options.write) save(section);
    }
  }
}
