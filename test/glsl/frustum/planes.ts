import { plainProjection } from '../../oracle/index.js';
import type { Twins } from '../check.js';

/** Through a plane of the matrix: its sum and its division; then a product and three sums. */
export const PLANE_STEPS = 6;

export function planesOf(twins: Twins, vp = plainProjection(), depthRange = 0): number[] {
  const planes: number[] = [];
  twins.frustumPlanes(vp, depthRange, planes);
  return planes;
}

/** The box from -1 to 1: a frustum whose planes and distances are exact, so that touching is not a matter of rounding. */
export const EXACT_PLANES = [1, 0, 0, 1, -1, 0, 0, 1, 0, 1, 0, 1, 0, -1, 0, 1, 0, 0, 1, 1, 0, 0, -1, 1];

/** The centres of that box's faces, times `distance`. */
export function facePoints(distance: number): number[][] {
  return [0, 1, 2].flatMap((axis) => [-distance, distance].map((at) => [0, 1, 2].map((k) => (k === axis ? at : 0))));
}

export const SIDE_NAMES = ['outside', 'crossing', 'inside'];
