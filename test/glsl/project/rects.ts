import assert from 'node:assert/strict';
import * as oracle from '../../oracle/index.js';
import { assertAllowed, type Context } from '../check.js';

export const WHOLE_SCREEN = [0, 0, 1, 1];
export const EMPTY_RECT = [1, 1, 0, 0];
export const SYMMETRIC: oracle.CameraKind[] = ['symmetric', 'infinite'];
/** What a function that may return false meets. */
export const PROJECTED_OR_NOT = ['projected', 'too near'];

/** The rect that a `bool project*` function wrote, or nothing if it returned false and wrote the whole screen. */
export function rectFrom(project: (rect: number[]) => boolean): number[] | undefined {
  const rect: number[] = [];
  if (project(rect)) return rect;
  assert.deepEqual(rect, WHOLE_SCREEN);
  return undefined;
}

/** A rect must reach as far as `least`, and no farther than `most`, but for its last division, product and sum. */
export function assertReach(
  rect: ArrayLike<number>,
  least: oracle.Reach,
  most: oracle.Reach,
  context: Context,
  inputs: unknown,
): void {
  const widen = (reach: number, sign: number): number =>
    Number.isFinite(reach) ? reach + sign * context.error(4) * (Math.abs(reach) + 1) : reach;
  oracle.reachOfRect(rect).forEach((reach, side) => {
    assertAllowed(reach, { least: widen(least[side], -1), most: widen(most[side], 1) }, { side, inputs });
  });
}

/** There must be a rect if the nearest depth is past znear by its slack, and none if it is short of it by as much. */
export function assertNearAnswer(rect: unknown, nearest: number, znear: number, slack: number, inputs: unknown): void {
  const allowed = { least: Number(nearest - slack >= znear), most: Number(nearest + slack >= znear) };
  assertAllowed(rect !== undefined, allowed, inputs);
}

/** A rect's bounds in normalised device coordinates, to five decimals. */
export function ndcOf(rect: ArrayLike<number> | undefined): number[] {
  return Array.from(rect ?? [], (uv) => Number((2 * uv - 1).toFixed(5)) + 0);
}
