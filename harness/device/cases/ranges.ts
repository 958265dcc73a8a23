import { roundDown, roundUp } from '../../../codegen/backends/bounds/floats.js';
import type { NamedLeaf } from '../../../codegen/ir/leaves.js';
import type { PlausibleRange } from '../../../codegen/ir/plausibleRanges.js';
import type { ScalarKind } from '../../../codegen/ir/types.js';
import type { Random } from '../../shared/random.js';

export interface Range {
  min: number;
  max: number;
  /** Set if the range was guessed from a name. */
  meaning?: PlausibleRange['meaning'];
}

/** Where an integer may be a count, an index or a texel, only a small one makes sense. */
export function defaultRange({ name, scalar }: NamedLeaf, smallIntegers: boolean): Range {
  if (scalar === 'float') return { min: -10, max: 10 };
  if (scalar === 'bool') return { min: 0, max: 1 };
  if (smallIntegers) return { min: 0, max: 15 };
  if (name.startsWith('gl_')) return { min: 0, max: 1000 };
  return scalar === 'int' ? { min: -100, max: 100 } : { min: 0, max: 2 ** 32 - 1 };
}

/** The parts of a range where functions tend to be defined: all of it, from 0 up, 0 to 1, and -1 to 1. */
export const FOCUSES: readonly Range[] = [
  { min: -Infinity, max: Infinity },
  { min: -Infinity, max: Infinity },
  { min: 0, max: Infinity },
  { min: 0, max: 1 },
  { min: -1, max: 1 },
];

/** The nearest value in the range that the type can hold. */
function fit(value: number, scalar: ScalarKind, { min, max }: Range): number {
  if (scalar !== 'float') return Math.min(Math.max(Math.round(value), Math.ceil(min)), Math.floor(max)) + 0;
  // The nearest float to an end is what the user would write in GLSL, so it counts as inside.
  return Math.fround(Math.min(Math.max(value, min), max));
}

export function drawRandom(random: Random, scalar: ScalarKind, range: Range, focus: Range): number {
  if (scalar !== 'float') {
    const [min, max] = [Math.ceil(range.min), Math.floor(range.max)];
    // Some stay small, or a shift or a divisor from a wide range would never be.
    const small = focus.min === 0 && min <= 0 && max > 15;
    return small ? random.integer(0, 15) : random.integer(min, max);
  }
  const overlap = { min: Math.max(range.min, focus.min), max: Math.min(range.max, focus.max) };
  const { min, max } = overlap.min < overlap.max ? overlap : range;
  const spansMagnitudes = min > 0 && max > 100 * min && random.chance(0.5);
  return fit(spansMagnitudes ? random.scale(min, max) : random.between(min, max), scalar, range);
}

export function drawPixelCentre(random: Random, range: Range): number {
  return fit(Math.floor(random.between(range.min, range.max)) + 0.5, 'float', range);
}

const LANDMARKS = [0, 0, 1, 1, -1, 0.5, -0.5, 2, 1e-3, 1e-20];

/** An end of the range, a round number, the neighbour of one, or the value before it, so that comparisons tie. */
export function drawBoundary(random: Random, scalar: ScalarKind, range: Range, previous: number): number {
  const value = fit(
    random.pick([
      range.min,
      range.max,
      random.pick(LANDMARKS),
      random.pick(LANDMARKS),
      previous,
      Math.round(random.between(range.min, range.max)),
      random.between(range.min, range.max),
    ]),
    scalar,
    range,
  );
  if (random.chance(0.85)) return value;
  if (scalar !== 'float') return fit(value + random.sign(), scalar, range);
  const nudge = Math.abs(value) * Number.EPSILON;
  return fit(random.chance(0.5) ? roundUp(value + nudge) : roundDown(value - nudge), scalar, range);
}
