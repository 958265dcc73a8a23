import type { NamedLeaf } from '../../../codegen/ir/leaves.js';
import type { AssumedRange } from './findings.js';
import type { StandIn } from './standIns.js';

/** In each frame, the share of its range that a clock has run. None is a number that 16 bits hold. */
export const CLOCK_SHARES = [0.00113, 0.9973, 0.0171, 0.0613, 0.1319, 0.3137, 0.5471, 0.7717];

/** One pixel, vertex or call. */
export interface Sample {
  textures: readonly StandIn[];
  /** Which triangle a pixel is in, where there are several. */
  primitive?: number;
  /** The leaves of its inputs, or those of the pixel that is so many pixels away. */
  at(dx: number, dy: number): number[];
}

/** One picture: the samples that share the values of the uniforms. */
export interface Frame {
  /** Width and height in pixels. */
  size: readonly number[];
  /** The samples are spread evenly, however many are taken. One that misses what is drawn is missing. */
  sample(index: number): Sample | undefined;
  /** The pixel at a place from 0 to 1, if anything is drawn there. */
  pixel(u: number, v: number): Sample | undefined;
}

/** A leaf of the inputs that a search may move. */
export interface MovableLeaf {
  slot: number;
  min: number;
  max: number;
  /** Whether it really takes every value in its range. */
  isCertain: boolean;
}

/** The inputs that a function is tried on: picked from ranges, or recorded from a page. */
export interface Inputs {
  /** How many frames show what the function does. Later ones may differ too. */
  frameCount: number;
  /**
   * @param guess Which values the inputs get whose ranges are only guessed. Each frame has its own.
   * @param age How far the clocks have run, as a share of the way to their values in this frame.
   */
  frame(index: number, changes?: { guess?: number; age?: number }): Frame;
  assumed: AssumedRange[];
  hasGuesses: boolean;
  /** A leaf that grows with the clock. */
  clock?: NamedLeaf & { slot: number };
  movable: MovableLeaf[];
  /** The first slot of each vec3 that has length 1. */
  directions: number[];
}

export function normalizeDirections(values: number[], directions: readonly number[]): number[] {
  for (const first of directions) {
    const length = Math.hypot(values[first], values[first + 1], values[first + 2]);
    for (let slot = first; slot < first + 3; slot++) values[slot] /= length;
  }
  return values;
}

/** Points that fill the unit square evenly: Martin Roberts's R2 sequence. */
export function spreadPoint(index: number): [u: number, v: number] {
  return [(0.5 + 0.7548776662466927 * index) % 1, (0.5 + 0.5698402909980532 * index) % 1];
}
