import type { RangeContext } from '../../ir/ranges.js';
import type { Place } from '../../source/errors.js';

export interface ShaderBoundsOptions extends RangeContext {
  /** The shader's text. The path then only names it. */
  source?: string;
  /** Only these functions. */
  only?: string[];
  /** Evaluations on intervals for each function. By default, what takes a few seconds. */
  budget?: number;
}

/** What one scalar of one output may be, for any inputs in the ranges, on any legal GPU. */
export interface ScalarBounds {
  function: string;
  /** `return`, an `out` parameter, or an output of a vertex shader. */
  output: string;
  /** Such as `return.y`. */
  scalar: string;
  low: number;
  high: number;
  /** The least and the greatest that the twin was seen to give. */
  sampled: [number, number];
  /**
   * Why the search ended. `tight`: within 1.25 times the span of the samples. `budget`: it holds, but may be wider
   * than it need be. `precision`: the error that GPUs are allowed makes it wider. `unbounded`: see `cause`.
   */
  stop: 'tight' | 'budget' | 'precision' | 'unbounded';
  cause?: string;
}

export interface ShaderBounds {
  /** By function and output, a pair for each scalar, or null where there is no bound. */
  bounds: Record<string, Record<string, ([low: number, high: number] | null)[]>>;
  /** The same, with how each was reached. */
  scalars: ScalarBounds[];
  /** The host's ranges that the bounds rely on, such as 0 to 1 for `uv`. Set `ranges` if yours are wider. */
  assumed: Record<string, [min: number, max: number]>;
  /** Functions that have no twin, and so no bounds. */
  skipped: { name: string; reason: string; place: Place }[];
}
