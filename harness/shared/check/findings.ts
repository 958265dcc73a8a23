import { counted } from '../report/text.js';
import type { Verdict } from '../report/verdict.js';

export type FindingKind = 'overflow' | 'precision' | 'undefined';

/** A sentence about a place in a shader. For a page, `line` counts in the text that was given to `shaderSource`. */
export interface Remark {
  file: string;
  /** From 1. A remark on a whole file has no line and no column. */
  line?: number;
  column?: number;
  message: string;
  /** For a page: the name of the material, where the engine gives one. */
  material?: string;
}

/** A range that nobody gave, and that `check` picked from an input's type and name. */
export interface AssumedRange {
  name: string;
  min: number;
  max: number;
}

/** A change that was tried, and that removed a finding. */
export interface Fix {
  message: string;
  /** The declarations to make `highp`. */
  highp: { name: string; file: string; line: number; column: number }[];
}

/** A place where a phone may compute something else than a desktop does. */
export interface Finding extends Remark {
  line: number;
  column: number;
  kind: FindingKind;
  /** The text of that line. */
  source: string;
  /** `main`, or the function of a library that was run. */
  function: string;
  /** Values that show it, by the name of the uniform, varying, attribute or parameter. */
  inputs: Record<string, number | number[]>;
  /** From 0 to 1: the share of the pixels that change in the worst picture, or of the vertices or calls. */
  changed: number;
  assumed: AssumedRange[];
  fix?: Fix;
}

/** A shader as a desktop and a phone draw it. Each is RGBA bytes in rows from the top, as in an `ImageData`. */
export interface Pictures {
  width: number;
  height: number;
  desktop: Uint8ClampedArray;
  phone: Uint8ClampedArray;
  /** Red where the two differ, and magenta where the result is undefined. */
  difference: Uint8ClampedArray;
}

/** A shader, or a library of functions, that was run. */
export interface CheckedShader {
  file: string;
  stage: 'vertex' | 'fragment' | 'library';
  material?: string;
  /** Whether all of it was checked with no finding, in its includes too. */
  isClean: boolean;
  /** How many pixels, vertices or calls were tried. */
  samples: number;
  /** False if all of its arithmetic is `highp`, so that it can have no finding but `undefined`. */
  usesMediump: boolean;
  assumed: AssumedRange[];
  /** With the option `pictures`: its text, and a fragment shader's pictures. Neither is saved in JSON. */
  text?: string;
  pictures?: Pictures;
}

/** What `cullkit check` found. `--json` saves it. */
export interface CheckResult {
  formatVersion: 1;
  findings: Finding[];
  /** Findings that a `cullkit-ignore` comment silences. */
  silenced: Finding[];
  /** What is worth knowing and fails nothing, such as a sine hash that differs between devices even in `highp`. */
  notes: Remark[];
  /** What could not be checked, and why. */
  unchecked: Remark[];
  shaders: CheckedShader[];
}

export function mergeResults(results: Partial<CheckResult>[]): CheckResult {
  return {
    formatVersion: 1,
    findings: results.flatMap(({ findings = [] }) => findings),
    silenced: results.flatMap(({ silenced = [] }) => silenced),
    notes: results.flatMap(({ notes = [] }) => notes),
    unchecked: results.flatMap(({ unchecked = [] }) => unchecked),
    shaders: results.flatMap(({ shaders = [] }) => shaders),
  };
}

export function checkVerdict({ findings, silenced, unchecked, shaders }: CheckResult): Verdict {
  const counts = [
    `${counted(findings.length, 'finding')} in ${counted(shaders.length, 'shader')}.`,
    silenced.length > 0 && `Comments silence ${counted(silenced.length, 'finding')}.`,
    unchecked.length > 0 && `${counted(unchecked.length, 'part')} could not be checked.`,
  ];
  const detail = counts.filter(Boolean).join(' ');
  if (findings.length > 0) return { status: 'fail', headline: 'May break on a phone', detail };
  return unchecked.length > 0
    ? { status: 'incomplete', headline: 'Incomplete', detail }
    : { status: 'pass', headline: 'Clean', detail };
}

export function whereIs({ file, line, column }: Remark): string {
  return line === undefined ? file : `${file}:${line}:${column}`;
}

/** `1820.37` is `1,820`, and `0.00000001` is `1e-8`. */
export function formatValue(value: number, digits = 4): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e10)) return value.toExponential(1).replace(/\.0|\+/g, '');
  return (value + 0).toLocaleString(
    'en-US',
    size < 1000 ? { maximumSignificantDigits: digits } : { maximumFractionDigits: 0 },
  );
}

export function describeRanges(ranges: AssumedRange[]): string {
  const described = ranges.map(({ name, min, max }) =>
    min === max ? `${name} is ${formatValue(min)}` : `${name} from ${formatValue(min)} to ${formatValue(max)}`,
  );
  return described.join('; ');
}

/** A page's material may have hundreds of inputs. The JSON has them all. */
const INPUTS_SHOWN = 8;

/** The sentences that follow a finding's message and its line, in every format. */
export function detailsOf({ fix, inputs, assumed, material }: Finding): string[] {
  const values = Object.entries(inputs).map(([name, value]) => {
    const numbers = [value].flat().map((number) => Number(number.toPrecision(7)));
    return `${name} = ${numbers.length === 1 ? numbers[0] : `(${numbers.length > 4 ? '…' : numbers.join(', ')})`}`;
  });
  const more = values.length > INPUTS_SHOWN ? `, and ${values.length - INPUTS_SHOWN} more` : '';
  return [
    material && `It is in the material ${material}.`,
    fix?.message,
    values.length > 0 && `It shows with ${values.slice(0, INPUTS_SHOWN).join(', ')}${more}.`,
    assumed.length > 0 && `Assumed: ${describeRanges(assumed)}. Give the real ranges with --range or @range.`,
  ].filter((sentence) => typeof sentence === 'string');
}
