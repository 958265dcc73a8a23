import { namedLeaves } from '../../ir/leaves.js';
import type { CompiledFunction } from '../../ir/program.js';
import type { NamedRange } from '../../ir/ranges.js';
import { outputsOf } from '../../ir/types.js';
import { compileRangeBounds } from '../bounds/index.js';
import { inputRanges } from './inputs.js';
import { Samples } from './samples.js';
import { type Box, EndSearch } from './search.js';
import type { ScalarBounds } from './types.js';

/** A bound is tight once it is at most this many times as wide as the span of the samples. */
export const TIGHT = 1.25;
/** The default budget, in statements run on intervals: a few seconds. */
const BUDGET_STEPS = 500_000;
const MOST_BUDGET = 30_000;
const ENDLESS = {
  low: -Infinity,
  high: Infinity,
  stop: 'unbounded',
  cause: 'a loop does not end for some inputs in the ranges',
} as const;

/** Bounds each scalar that a function gives. `budget` is the evaluations on intervals that they share. */
export function functionBounds(compiled: CompiledFunction, ranges: NamedRange[], budget?: number): ScalarBounds[] {
  const { scalars, samplers } = inputRanges(compiled, ranges);
  const samples = new Samples(compiled, scalars, samplers);
  const evaluate = compileRangeBounds(compiled.ir, compiled.callees());
  const over = ({ low, high }: Box): ReturnType<typeof evaluate> => evaluate(low, high, samplers);
  let left = budget ?? Math.min(BUDGET_STEPS / samples.cost, MOST_BUDGET);

  function describeCause(output: number, box: Box, middle: number[]): string {
    const unranged = samples.unrangedInputsOf(output);
    if (unranged.length > 0) return `it depends on ${unranged.join(', ')}, with no @range`;
    const near = scalars.flatMap(({ name, low, high }, i) =>
      box.high[i] - box.low[i] < high - low ? `${name} = ${Number(middle[i].toFixed(4))}` : [],
    );
    const cause = over(box).causes.slice(0, 3).join('; ') || 'a result is undefined or overflows';
    return near.length > 0 && near.length <= 8 ? `${cause}, near ${near.join(', ')}` : cause;
  }

  function bound(output: number, share: number): Omit<ScalarBounds, 'function' | 'output' | 'scalar'> {
    if (samples.endless) return { ...ENDLESS, sampled: [Number.NaN, Number.NaN] };
    const floor = left - share;
    function boundOver(box: Box): [number, number] {
      left--;
      const { low, high } = over(box);
      return [low[output], high[output]];
    }
    const ends = [new EndSearch(scalars, 0, boundOver), new EndSearch(scalars, 1, boundOver)];
    const extremes = [samples.least, samples.greatest];
    const sampled = (side: number): number => extremes[side][output]?.value ?? Number.NaN;
    /** How far a legal GPU may go at the very point where the twin went farthest. */
    function allowed(side: number): number {
      const point = extremes[side][output]?.point.slice(0, scalars.length);
      return point ? boundOver({ low: point, high: point })[side] : Number.NaN;
    }
    const width = (): number => ends[1].end - ends[0].end;
    const isTight = (): boolean => width() <= TIGHT * (sampled(1) - sampled(0));
    const hopeless = width() === Infinity && samples.unrangedInputsOf(output).length > 0;
    const open = hopeless ? [] : [0, 1];
    let error = allowed(1) - allowed(0);
    const errorPrevails = (): boolean =>
      error < Infinity && error > TIGHT * (sampled(1) - sampled(0)) && width() <= TIGHT * error;

    while (!isTight() && !errorPrevails() && open.length > 0 && left > floor) {
      const excess = (side: number): number => Math.abs(ends[side].end - sampled(side));
      const side = open.reduce((a, b) => (excess(b) > excess(a) ? b : a));
      const before = sampled(1) - sampled(0);
      samples.take([
        ...ends[side].middle,
        ...(extremes[side][output]?.point.slice(scalars.length) ?? samplers.map(() => 0)),
      ]);
      if (sampled(1) - sampled(0) > before) error = allowed(1) - allowed(0);
      if (!ends[side].refine())
        open.splice(width() === Infinity ? 0 : open.indexOf(side), width() === Infinity ? 2 : 1);
    }

    const result = { low: ends[0].end, high: ends[1].end, sampled: [sampled(0), sampled(1)] as [number, number] };
    if (width() < Infinity) {
      return { ...result, stop: isTight() ? 'tight' : errorPrevails() || open.length === 0 ? 'precision' : 'budget' };
    }
    const worst = ends.find(({ end }) => !Number.isFinite(end)) ?? ends[0];
    return { ...result, stop: 'unbounded', cause: describeCause(output, worst.farthest, worst.middle) };
  }

  const outputs = outputsOf(compiled.ir.signature).flatMap((output) =>
    namedLeaves([output]).map(({ name }) => ({ function: compiled.name, output: output.name, scalar: name })),
  );
  return outputs.map((output, i) => ({ ...output, ...bound(i, left / (outputs.length - i)) }));
}
