import type {
  Api,
  ClassResult,
  DeviceInfo,
  Failure,
  FunctionResult,
  Note,
  Report,
  Timing,
  UndefinedOperation,
  VariantTiming,
} from './schema.js';
import { counted, formatCount, shorten } from './text.js';

// The wording and figures that the terminal and the pages share. Results are raw text, to be escaped where shown.

type Scalar = Failure['inputs'][number]['values'][number];

export const ABSENT = '-';

export const API_NAMES: Record<Api, string> = { webgl2: 'WebGL2', webgpu: 'WebGPU' };

/** Of the arguments that reached an undefined operation, in characters. */
const LONGEST_CALL = 100;

export const SOFTWARE_WARNING =
  'This is a software renderer: its "GPU" times are those of a CPU, and say nothing about a real GPU.';

function threeDigits(value: number): string {
  return value >= 99.95 ? formatCount(Math.round(value)) : value.toFixed(value >= 9.995 ? 1 : 2);
}

function formatNanoseconds(nanoseconds: number): string {
  if (nanoseconds >= 1e6) return `${threeDigits(nanoseconds / 1e6)} ms`;
  if (nanoseconds >= 1e4) return `${threeDigits(nanoseconds / 1e3)} µs`;
  if (nanoseconds >= 1) return `${threeDigits(nanoseconds)} ns`;
  // A real GPU runs thousands of calls at once.
  return `${nanoseconds === 0 ? 0 : nanoseconds.toPrecision(2)} ns`;
}

/** No call is free: a median of 0 only means that it was lost in the noise of the empty kernel. */
export function formatTime({ median, interval: [, high] }: VariantTiming): string {
  if (median > 0) return formatNanoseconds(median);
  return high > 0 ? `< ${formatNanoseconds(high)}` : 'too short';
}

export function formatInterval({ interval }: VariantTiming): string {
  return interval.map(formatNanoseconds).join(' to ');
}

/** Rounded down, so that 100% means every case. */
export function formatIdentical({ bitIdentical, cases }: FunctionResult): string {
  if (bitIdentical === undefined || cases === 0) return ABSENT;
  return bitIdentical === cases ? '100%' : `${(Math.floor((1000 * bitIdentical) / cases) / 10).toFixed(1)}%`;
}

export function formatUndecided({ undecided }: FunctionResult): string {
  return undecided === undefined ? ABSENT : formatCount(undecided);
}

export function formatWorstError({ worstError, cases }: FunctionResult): string {
  if (!worstError || cases === 0) return ABSENT;
  const ulps = Number(worstError.ulps);
  if (!Number.isFinite(ulps)) return 'unbounded';
  return `${ulps < 1e5 ? ulps.toLocaleString('en-US', { maximumFractionDigits: 1 }) : ulps.toExponential(1)} ULP`;
}

export function formatGap({ gap, cases }: FunctionResult): string {
  if (!gap || cases === 0) return ABSENT;
  const worst = Number(gap.worst);
  if (!Number.isFinite(worst)) return 'NaN or Inf';
  if (Number.isInteger(worst) && worst < 1e5) return formatCount(worst);
  return worst >= 0.01 && worst < 1e3 ? String(Number(worst.toPrecision(2))) : worst.toExponential(1);
}

/** Rounded up, so that an error never reads as none, nor a mismatch as within the bound. */
export function formatBoundUsed({ worstError, cases }: FunctionResult): string {
  if (!worstError || cases === 0) return ABSENT;
  const share = Number(worstError.ofBound);
  return share <= 9.99 ? `${Math.ceil(100 * share)}%` : '> 999%';
}

/** The fewest digits that give the same 32-bit float back. */
export function formatScalar(value: Scalar): string {
  if (typeof value !== 'number' || Math.fround(value) !== value) return String(value);
  if (Number.isInteger(value) && Math.abs(value) <= 2 ** 32) return String(value);
  let digits = 1;
  while (Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
  return String(Number(value.toPrecision(digits)));
}

export function formatArgument({ type, values }: Failure['inputs'][number]): string {
  if (values.length === 0) return type;
  const list = values.map(formatScalar).join(', ');
  return /^(float|u?int|bool)$/.test(type) ? list : `${type}(${list})`;
}

export function formatAllowed({ allowed }: Failure['outputs'][number]): string {
  const [low, high] = allowed.map(formatScalar);
  if (low === '-Infinity' && high === 'Infinity') return 'anything';
  return low === high ? `only ${low}` : `${low} to ${high}`;
}

export function describeFailure({ origin, stage, shrunk }: Failure): string {
  return [origin, stage && `${stage} shader`, shrunk && 'shrunk'].filter(Boolean).join(', ');
}

export function describeMismatches(result: FunctionResult | ClassResult): string {
  const stages = ('stages' in result && result.stages) || [];
  const failed = stages.filter(({ mismatches }) => mismatches > 0).map(({ stage }) => stage);
  const where = failed.length > 0 && failed.length < stages.length ? `, only in a ${failed.join(' or ')} shader` : '';
  return `${counted(result.mismatches, 'mismatch', 'mismatches')} in ${counted(result.cases, 'case')}${where}`;
}

export function describeApart(result: FunctionResult): string {
  const share = `${formatCount(result.gap?.apart ?? 0)} of ${counted(result.cases, 'case')}`;
  const worst = Number.isFinite(Number(result.gap?.worst))
    ? `by up to ${formatGap(result)}`
    : 'some with NaN or infinity on one side';
  return `legal, but far apart in ${share}, ${worst}`;
}

export function describeGuesses({ guessedRanges }: FunctionResult): string | undefined {
  const advice = 'If yours differ, give --range name=min:max.';
  return guessedRanges && `The ranges of these inputs were guessed: ${guessedRanges.join(', ')}. ${advice}`;
}

export function describeCall(name: string, inputs: Failure['inputs']): string {
  return `${name}(${inputs.map((input) => `${input.name} = ${formatArgument(input)}`).join(', ')})`;
}

export function describeUndefined(
  { operation, cause, cases, inputs }: UndefinedOperation,
  { name }: FunctionResult,
): string {
  const call = shorten(describeCall(name, inputs), LONGEST_CALL);
  return `${operation} ${cause} is undefined. ${counted(cases, 'case')} reached it, such as ${call}.`;
}

/** One time as a multiple of another. Nothing, if that other may be 0. */
export function formatRatio(variant: VariantTiming, best: VariantTiming): string | undefined {
  return best.median > 0 && best.interval[0] > 0 ? `${threeDigits(variant.median / best.median)}x` : undefined;
}

/**
 * How a variant stands in its family: `best`, `tie`, or its time as a multiple of the least. A question mark says that
 * the rounds did not settle it. Empty if it has no rival.
 */
export function standingOf({ variants, fastest, open = [] }: Timing, variant: VariantTiming): string {
  if (variants.length < 2) return '';
  const doubt = open.includes(variant.name) ? '?' : '';
  if (fastest.includes(variant.name)) return fastest.length === 1 ? 'best' : `tie${doubt}`;
  const best = variants.reduce((a, b) => (b.median < a.median ? b : a));
  return `${formatRatio(variant, best) ?? 'slower'}${doubt}`;
}

export function isLeading(standing: string): boolean {
  return /^(best|tie)/.test(standing);
}

export function processorLabel(processor: Timing['processor'], { software }: DeviceInfo): string {
  if (processor === 'cpu') return 'CPU';
  return software ? 'Software GPU' : 'GPU';
}

/** Such as `timer query, 95% intervals`, or nothing if that processor was not timed. */
export function describeMethod({ timings }: Report, processor: Timing['processor']): string {
  const methods = timings
    .filter((timing) => timing.processor === processor)
    .map(({ method, confidence }) => `${method}, ${Math.round(100 * confidence)}% intervals`);
  return [...new Set(methods)].join('; ');
}

const BROWSERS: [pattern: RegExp, name: string][] = [
  [/Edg(?:A|iOS)?\/(\d+)/, 'Edge'],
  [/SamsungBrowser\/(\d+)/, 'Samsung Internet'],
  [/(?:Firefox|FxiOS)\/(\d+)/, 'Firefox'],
  [/(?:Chrome|CriOS)\/(\d+)/, 'Chrome'],
  [/Version\/(\d+).*Safari/, 'Safari'],
];
const SYSTEMS = ['Android', 'iPhone', 'iPad', 'Windows', 'Macintosh', 'CrOS', 'Linux'];

/** `Chrome 143 on Android`, where the user agent is of a known form. */
export function describeBrowser({ userAgent }: DeviceInfo): string | undefined {
  const head = userAgent?.slice(0, 300) ?? '';
  const browser = BROWSERS.find(([pattern]) => pattern.test(head));
  if (!browser) return userAgent;
  const system = SYSTEMS.find((name) => head.includes(name));
  return `${browser[1]} ${browser[0].exec(head)?.[1]}${system ? ` on ${system}` : ''}`;
}

/** Such as `WebGL2, in vertex and fragment shaders`. Older reports do not say. */
function describeApi({ device: { api }, functions }: Report): string | undefined {
  const stages = [...new Set(functions.flatMap(({ stages = [] }) => stages.map(({ stage }) => stage)))];
  return api && `${API_NAMES[api]}${stages.length > 0 ? `, in ${stages.join(' and ')} shaders` : ''}`;
}

export function describeFallback({ fallback }: DeviceInfo): string | undefined {
  return fallback && `The GPU could not be used, so a software renderer ran instead: ${fallback}`;
}

export function describeMediump({ mediump }: Report): string | undefined {
  if (!mediump) return undefined;
  const bits = `floats keep ${mediump.floatBits} bits of fraction, and ints have ${mediump.intBits} bits`;
  return `${mediump.honoured ? 'honoured' : 'not honoured'}: ${bits}`;
}

/** The notes of all functions, one for each place. */
export function notesOf({ functions }: Report): Note[] {
  return [...new Map(functions.flatMap(({ notes = [] }) => notes.map((note) => [note.place, note]))).values()];
}

/** What was run, and where: pairs of a label and a value. */
export function factsOf(report: Report): [label: string, value: string][] {
  const { device, scene, seed } = report;
  const facts: [string, string | undefined][] = [
    ['Device', device.name],
    ['Renderer', `${device.renderer}${device.software ? ' (software)' : ''}`],
    ['API', describeApi(report)],
    ['mediump', describeMediump(report)],
    ['Browser', describeBrowser(device)],
    ['Scene', scene && `${scene.name}, ${counted(scene.objects, 'object')}`],
    ['Seed', String(seed)],
  ];
  return facts.filter((fact): fact is [string, string] => Boolean(fact[1]));
}
