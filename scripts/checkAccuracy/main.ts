// Holds `cullkit check` to llvmpipe on other people's shaders, and writes the figures into docs/check-accuracy.md.
//   --only <pattern>  just these shaders, and write nothing
//   --cache <file>    keep the driver's results there between runs
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { groupBy } from '../../codegen/backends/groupBy.js';
import { PHONE_SCREEN } from '../../codegen/ir/plausibleRanges.js';
import { compileText } from '../../codegen/lower/program.js';
import { InputError } from '../../codegen/source/errors.js';
import { checkProgram } from '../../harness/shared/check/checkProgram.js';
import type { CheckResult, Finding } from '../../harness/shared/check/findings.js';
import { wavesImage } from '../../harness/shared/check/standIns.js';
import { LIBRARIES, wholeText } from '../../test/outside/shaders/corpus.js';
import { type InPage, loadModule, startBrowser } from '../../test/support/browser.js';
import { markdownTable, writeSections } from '../docs/sections.js';
import type * as Driver from './driver.page.js';
import { inMediump, jobFor } from './job.js';
import readings from './readings.json' with { type: 'json' };

const { only, cache } = parseArgs({ options: { only: { type: 'string' }, cache: { type: 'string' } } }).values;
const known: Record<string, Driver.DriverResult> =
  cache && existsSync(cache) ? JSON.parse(readFileSync(cache, 'utf8')) : {};

interface Row {
  path: string;
  isRuined: boolean;
  /** With no allowance for edges that move. */
  isChanged: boolean;
  result: CheckResult;
}

const mean = (shares: number[]): number => shares.reduce((sum, share) => sum + share) / shares.length;
const isRounding = ({ kind }: Finding): boolean => kind !== 'undefined';
const isFound = ({ result }: Row): boolean => result.findings.some(isRounding);
const unconfirmed = ({ isRuined, result }: Row): Finding[] =>
  result.findings.filter((each) => !isRuined || !isRounding(each));
const keyOf = ({ file, line, kind }: Finding): string => `${file}:${line} ${kind}`;
const readingOf = (finding: Finding): boolean | undefined =>
  readings.find(({ findings }) => findings.includes(keyOf(finding)))?.borneOut;

const browser = await startBrowser({ driver: 'llvmpipe', browser: undefined });
async function openDriver(): Promise<{ driver: InPage<typeof Driver>; renderer: string }> {
  const driver = await loadModule<typeof Driver>(await browser.open(), 'scripts/checkAccuracy/driver.page.ts');
  return { driver, renderer: await driver.start([...PHONE_SCREEN], [false, true].map(wavesImage)) };
}
let { driver, renderer } = await openDriver();
const rows: Row[] = [];
const leftOut: string[] = [];
try {
  const shaders = (await Promise.all(Object.values(LIBRARIES).map((load) => load()))).flat();
  for (const shader of shaders.filter(({ path }) => new RegExp(only ?? '').test(path))) {
    const [path, text] = [shader.path, inMediump(wholeText(shader))];
    try {
      const program = compileText({ path, text });
      const job = jobFor(program, text);
      if (typeof job === 'string') throw new InputError(job);
      const key = createHash('sha1').update(JSON.stringify(job)).digest('hex');
      const drawn = known[key] ?? (await driver.compare(job));
      known[key] = drawn;
      if (await driver.isLost()) ({ driver, renderer } = await openDriver());
      if ('refusal' in drawn) throw new InputError(drawn.refusal);
      const isRuined = mean(drawn.unexplained) > 0.01 || Math.max(...drawn.changed) > 0.2;
      const start = process.cpuUsage();
      const row = { path, isRuined, isChanged: mean(drawn.changed) > 0.01, result: checkProgram(program) };
      rows.push(row);
      const shares = [drawn.changed, drawn.unexplained].map((each) =>
        each.map((share) => Math.round(100 * share)).join(' '),
      );
      const seconds = (process.cpuUsage(start).user / 1e6).toFixed(1);
      console.log(
        `${path}: ${isRuined ? (isFound(row) ? 'found' : 'MISSED') : 'not ruined'}; % changed ${shares.join(', not nearby ')}; ${seconds} s`,
      );
      for (const { message } of row.result.unchecked) console.log(`  NOT CHECKED ${message}`);
      for (const finding of unconfirmed(row).filter((each) => readingOf(each) === undefined)) {
        console.log(`  UNREAD ${keyOf(finding)}: ${finding.message}\n    ${finding.source.trim()}`);
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      leftOut.push(path);
      console.log(`${path}: left out: ${error.message.split('\n')[0]}`);
    }
  }
} finally {
  if (cache) writeFileSync(cache, JSON.stringify(known));
  await browser.close();
}

function counts(name: string, some: Row[]): (string | number)[] {
  const tests: ((row: Row) => boolean)[] = [
    () => true,
    (row) => row.isRuined,
    (row) => row.isRuined && isFound(row),
    (row) => !row.isRuined && isFound(row),
    (row) => !row.result.findings.every(isRounding),
    (row) => unconfirmed(row).some((finding) => !readingOf(finding)),
  ];
  return [name, ...tests.map((test) => some.filter(test).length)];
}

function share(some: Row[], test: (row: Row) => boolean): string {
  const count = some.filter(test).length;
  return `${count} of ${some.length} (${((100 * count) / some.length).toFixed(1)}%)`;
}

const header = [
  'Library',
  'Drawn',
  'Ruined on llvmpipe',
  'Of those, found',
  'Found, but not ruined',
  'With an `undefined` finding',
  'With a finding not borne out',
];
const libraries = [...groupBy(rows, ({ path }) => path.split('/')[0])].map(([name, some]) => counts(name, some));
const missed = rows.filter((row) => row.isRuined && !isFound(row)).map(({ path }) => `\`${path}\``);
const section = `${markdownTable(header, [...libraries, counts('**All**', rows)], [1, 2, 3, 4, 5, 6])}

- Of the shaders that llvmpipe ruins, \`check\` has an \`overflow\` or \`precision\` finding for **${share(
  rows.filter(({ isRuined }) => isRuined),
  isFound,
)}**. Missed: ${missed.join(', ') || 'none'}.
- With no allowance for edges that move, it has one for ${share(
  rows.filter(({ isChanged }) => isChanged),
  isFound,
)}.
- **${share(rows, (row) => unconfirmed(row).some((finding) => !readingOf(finding)))}** have a finding that llvmpipe does not confirm and that the specification does not bear out (model-labelled).
- ${leftOut.length} more shaders could not be drawn in this way. The renderer was ${renderer}.`;
console.log(section);
if (!only) writeSections('docs/check-accuracy.md', { accuracy: section });
