import type { DeviceInfo, Failure, FunctionResult, Report, Timing, VariantTiming } from './schema.js';
import { counted, formatCount } from './text.js';

// The wording and figures that the terminal and the pages share. Results are raw text, to be escaped where shown.

type Scalar = Failure['inputs'][number]['values'][number];

export const ABSENT = '-';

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
  return low === high ? `only ${low}` : `${low} to ${high}`;
}

export function describeFailure({ origin, shrunk }: Failure): string {
  return shrunk ? `${origin}, shrunk` : origin;
}

export function describeMismatches({ mismatches, cases }: FunctionResult): string {
  return `${counted(mismatches, 'mismatch', 'mismatches')} in ${counted(cases, 'case')}`;
}

/** How a variant stands in its family: `best`, `tie` or its time as a multiple of the least. Empty if it has no rival. */
export function standingOf({ variants, fastest }: Timing, variant: VariantTiming): string {
  if (variants.length < 2) return '';
  if (fastest.includes(variant.name)) return fastest.length === 1 ? 'best' : 'tie';
  const best = variants.reduce((a, b) => (b.median < a.median ? b : a));
  // A multiple of a time that may be 0 would mean nothing.
  return best.median > 0 && best.interval[0] > 0 ? `${threeDigits(variant.median / best.median)}x` : 'slower';
}

export function describeFastest({ fastest }: Timing): string {
  if (fastest.length === 0) return 'no winner';
  return fastest.length === 1 ? fastest[0] : `tie: ${fastest.join(', ')}`;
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

/** What was run, and where: pairs of a label and a value. */
export function factsOf({ device, scene, seed }: Report): [label: string, value: string][] {
  const facts: [string, string | undefined][] = [
    ['Device', device.name],
    ['Renderer', `${device.renderer}${device.software ? ' (software)' : ''}`],
    ['Browser', describeBrowser(device)],
    ['Scene', scene && `${scene.name}, ${counted(scene.objects, 'object')}`],
    ['Seed', String(seed)],
  ];
  return facts.filter((fact): fact is [string, string] => Boolean(fact[1]));
}
