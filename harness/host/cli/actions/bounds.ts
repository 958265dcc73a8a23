import { groupBy } from '../../../../codegen/backends/groupBy.js';
import { TIGHT } from '../../../../codegen/backends/outputBounds/functionBounds.js';
import { shaderBounds } from '../../../../codegen/backends/outputBounds/index.js';
import type { ScalarBounds } from '../../../../codegen/backends/outputBounds/types.js';
import { formatPlace } from '../../../../codegen/source/errors.js';
import { saveText } from '../../files/saveText.js';
import { type Cell, joinSections, paragraph, table } from '../../report/terminal/layout.js';
import { checkDestinations } from '../destinations.js';
import { EXIT_CODES, screenOf, trySaving } from '../output.js';
import { type ShaderFlags, shaderContextOf } from '../shaderFlags.js';

export interface BoundsFlags extends ShaderFlags {
  only?: string[];
  budget?: number;
  json?: string;
}

const COLUMNS = [
  { title: 'Function' },
  { title: 'Output' },
  { title: 'Low', right: true },
  { title: 'High', right: true },
  { title: 'Sampled' },
  { title: 'Width', right: true },
  { title: 'Stopped' },
];
const DIGITS = 4;

const STOPS: Record<ScalarBounds['stop'], Cell> = {
  tight: { text: `within ${TIGHT}x`, tone: 'pass' },
  budget: { text: 'budget ended', tone: 'incomplete' },
  precision: { text: "at the GPU's precision", tone: 'incomplete' },
  unbounded: { text: 'no bound', tone: 'fail' },
};

/** A bound is rounded outward, so that it still holds if it is copied from the screen. */
function format(value: number, round = Math.round): string {
  if (value === 0 || !Number.isFinite(value)) return String(value + 0);
  const unit = 10 ** (Math.floor(Math.log10(Math.abs(value))) + 1 - DIGITS);
  const nearest = Number(value.toPrecision(DIGITS));
  return String(nearest === value ? value : Number((round(value / unit) * unit).toPrecision(DIGITS)));
}

function rowOf({ function: name, scalar, low, high, sampled, stop }: ScalarBounds): Cell[] {
  const ratio = high === low ? 1 : (high - low) / (sampled[1] - sampled[0]);
  const measures = [
    format(low, Math.floor),
    format(high, Math.ceil),
    `${format(sampled[0])} to ${format(sampled[1])}`,
    Number.isFinite(ratio) ? `${ratio.toFixed(2)}x` : '',
  ];
  return [name, scalar, ...(stop === 'unbounded' ? measures.fill('') : measures), STOPS[stop]];
}

export function printBounds(file: string, flags: BoundsFlags): number {
  const { json, budget } = flags;
  const only = flags.only?.flatMap((word) => word.split(',').filter(Boolean));
  checkDestinations({ json }, [file]);
  const { bounds, scalars, assumed, skipped } = shaderBounds(file, { ...shaderContextOf(flags), only, budget });

  const unbounded = scalars.filter(({ stop }) => stop === 'unbounded');
  const byOutput = groupBy(unbounded, ({ function: name, output }) => `${output} of ${name}`);
  const hostRanges = Object.entries(assumed).map(([name, ends]) => `${name}=${ends.join(':')}`);
  const notes = [
    ...(hostRanges.length > 0 ? [`The bounds assume ${hostRanges.join(', ')}. If yours are wider, give --range.`] : []),
    ...[...byOutput].map(([output, [{ cause }]]) => `No bound for ${output}: ${cause}.`),
    ...(unbounded.length > 0 ? ['To give or narrow a range without editing the file, add --range name=min:max.'] : []),
    ...skipped.map(({ name, reason, place }) => `${formatPlace(place)}: no bounds for ${name}: ${reason}.`),
    ...(scalars.some(({ stop }) => stop === 'budget')
      ? ['Where the budget ended the bound holds all the same. A larger --budget may narrow it.']
      : []),
  ];
  const screen = screenOf(process.stdout);
  const sections = [
    table(COLUMNS, scalars.map(rowOf), screen),
    notes.flatMap((note) => paragraph(note, undefined, screen)),
  ];
  process.stdout.write(joinSections(sections));

  if (!trySaving(json, (path) => saveText(path, `${JSON.stringify(bounds, null, 2)}\n`))) return EXIT_CODES.incomplete;
  return only && unbounded.length + skipped.length > 0 ? EXIT_CODES.fail : EXIT_CODES.pass;
}
