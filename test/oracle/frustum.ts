import { ORACLE_ERROR } from './rounding.js';
import { add, dot, length, type Sphere, scale, termsOf, transform, type Vector } from './vectors.js';

export interface HalfSpace {
  /** Affine in the point, and not negative inside. */
  at(point: Vector): number;
  /** The direction in which `at` grows fastest, with that rate as its length. */
  gradient: Vector;
  /** How far off `at` may be computed within `reach` of the origin on each axis, given a `roundingError`. */
  slack(reach: Vector, error: number): number;
}

/** A condition on x, y, z and w in clip space: their weights, then a constant. The sum is not negative inside. */
export type ClipCondition = [number, number, number, number, number];

export const SIDE_CONDITIONS: ClipCondition[] = [
  [1, 0, 0, 1, 0],
  [-1, 0, 0, 1, 0],
  [0, 1, 0, 1, 0],
  [0, -1, 0, 1, 0],
];

/** Near, then far. */
export function depthConditions(depthRange: number): ClipCondition[] {
  const [atNear, atFar] = [
    [-1, 1],
    [0, 1],
    [1, 0],
  ][depthRange];
  const forward = Math.sign(atFar - atNear);
  return [
    [0, 0, forward, -forward * atNear, 0],
    [0, 0, -forward, forward * atFar, 0],
  ];
}

/**
 * The points that meet a condition once transformed. Code that works on `planes` has the terms of a plane's equation
 * to round; code that works in `clip` space has those of both coordinates, which may be far larger.
 */
export function halfSpaceOf(m: ArrayLike<number>, condition: ClipCondition, works: 'planes' | 'clip'): HalfSpace {
  const weigh = (clip: Vector): number => dot(condition, clip) + condition[3] * clip[3];
  const at = (point: Vector): number => weigh(transform(m, point)) + condition[4];
  const gradient = [0, 4, 8].map((i) => weigh([m[i], m[i + 1], m[i + 2], m[i + 3]]));
  const slack = (reach: Vector, error: number): number => {
    const clipTerms = termsOf(m, reach).reduce((sum, terms, k) => sum + terms * Math.abs(condition[k]), 0);
    if (works === 'clip') return error * (clipTerms + Math.abs(condition[4]));
    return error * (dot(gradient.map(Math.abs), reach) + Math.abs(at([0, 0, 0]))) + ORACLE_ERROR * clipTerms;
  };
  return { at, gradient, slack };
}

/** What a rasteriser keeps: left, right, bottom, top, near and, unless it is at infinity, far. */
export function clipVolume(
  vp: ArrayLike<number>,
  depthRange: number,
  works: 'planes' | 'clip' = 'planes',
): HalfSpace[] {
  return [...SIDE_CONDITIONS, ...depthConditions(depthRange)]
    .map((condition) => halfSpaceOf(vp, condition, works))
    .filter(({ gradient }) => length(gradient) > 0);
}

/** Takes planes of four numbers each as exact. */
export function halfSpacesOfPlanes(planes: ArrayLike<number>): HalfSpace[] {
  return Array.from({ length: planes.length / 4 }, (_, i) => {
    const [gradient, offset] = [[planes[4 * i], planes[4 * i + 1], planes[4 * i + 2]], planes[4 * i + 3]];
    return {
      gradient,
      at: (point) => offset + dot(point, gradient),
      slack: (reach, error) => error * (dot(gradient.map(Math.abs), reach) + Math.abs(offset)),
    };
  });
}

/**
 * The vertices of what is left of a box, from its corners in cornersOf's order, which may have been transformed.
 * Each half-space is first moved inward by its margin.
 */
export function clipBox(corners: Vector[], halfSpaces: HalfSpace[], margins: number[] = []): Vector[] {
  // Each vertex lies on three faces, a bit each. Two vertices that share two faces are the ends of an edge.
  let vertices = corners.map((point, i) => ({ point, faces: i | ((7 - i) << 3) }));
  halfSpaces.forEach((halfSpace, index) => {
    const heights = vertices.map(({ point }) => halfSpace.at(point) - (margins[index] ?? 0));
    const kept = vertices.filter((_, i) => heights[i] >= 0);
    vertices.forEach((inner, i) => {
      if (heights[i] < 0) return;
      vertices.forEach((outer, o) => {
        const shared = inner.faces & outer.faces;
        if (heights[o] >= 0 || (shared & (shared - 1)) === 0) return;
        const span = heights[i] - heights[o];
        const point = add(scale(inner.point, -heights[o] / span), scale(outer.point, heights[i] / span));
        kept.push({ point, faces: shared | (64 << index) });
      });
    });
    vertices = kept;
  });
  return vertices.map(({ point }) => point);
}

/** The answers that rounding allows, from `least` to `most`. */
export interface Allowed {
  least: number;
  most: number;
}

/** Whether a box and a volume share a point (1) or not (0), when each half-space may be off by its slack. */
export function boxMeets(corners: Vector[], halfSpaces: HalfSpace[], slacks: number[]): Allowed {
  const meets = (margins: number[]): number => Number(clipBox(corners, halfSpaces, margins).length > 0);
  return meets(slacks) ? { least: 1, most: 1 } : { least: 0, most: meets(slacks.map((slack) => -slack)) };
}

/** Whether points are all outside one half-space (-1), all inside all of them (1) or neither (0). */
export function classifyPoints(points: Vector[], halfSpaces: HalfSpace[], slacks: number[]): Allowed {
  const heights = halfSpaces.map(({ at }) => points.map(at));
  const classify = (sign: number): number => {
    const inside = heights.map((row, i) => row.filter((height) => height >= sign * slacks[i]).length);
    return inside.includes(0) ? -1 : Number(inside.every((count) => count === points.length));
  };
  return { least: classify(1), most: classify(-1) };
}

/** The points of a sphere's surface that are deepest in and farthest out of each half-space. */
export function polesOf({ centre, radius }: Sphere, halfSpaces: HalfSpace[]): Vector[] {
  return halfSpaces.flatMap(({ gradient }) =>
    [radius, -radius].map((distance) => add(centre, scale(gradient, distance / length(gradient)))),
  );
}
