import { clipBox, type HalfSpace, halfSpaceOf } from './frustum.js';
import { type Matrix, type Sphere, transform, type Vector } from './vectors.js';

/**
 * How far something reaches on the screen, in normalised device coordinates, toward -x, -y, +x and +y.
 * The first two are therefore the negated minima. -Infinity all round is nothing.
 */
export type Reach = number[];

export const SCREEN_DIRECTIONS: Vector[] = [
  [-1, 0],
  [0, -1],
  [1, 0],
  [0, 1],
];

export function reachOfRect(rect: ArrayLike<number>): Reach {
  if (rect[0] > rect[2] || rect[1] > rect[3]) return SCREEN_DIRECTIONS.map(() => -Infinity);
  return [1 - 2 * rect[0], 1 - 2 * rect[1], 2 * rect[2] - 1, 2 * rect[3] - 1];
}

/** The `least` or `most` reach of points whose clip coordinates may each be off by that entry of `slack`. */
export function reachOfPoints(points: Vector[], m: Matrix, slack: Vector, which: 'least' | 'most'): Reach {
  const clips = points.map((point) => transform(m, point));
  const [sign, extreme] = which === 'most' ? [1, Math.max] : [-1, Math.min];
  return SCREEN_DIRECTIONS.map(([x, y], side) => {
    let reach = -Infinity;
    for (const clip of clips) {
      const across = x * clip[0] + y * clip[1] + sign * slack[side % 2];
      const ratios = [-slack[3], slack[3]].map((change) => across / Math.max(clip[3] + change, Number.MIN_VALUE));
      reach = Math.max(reach, extreme(...ratios));
    }
    return reach;
  });
}

/** The same for the part of a box that is inside a near plane and ahead of the eye. */
export function reachOfClippedBox(
  corners: Vector[],
  m: Matrix,
  near: { halfSpace: HalfSpace; slack: number },
  slack: Vector,
  which: 'least' | 'most',
): Reach {
  const ahead = halfSpaceOf(m, [0, 0, 0, 1, 0], 'clip');
  // A point at exactly w = 0 is not ahead, even with no slack.
  const margins = which === 'least' ? [near.slack, 2 * slack[3] + Number.MIN_VALUE] : [-near.slack, -slack[3]];
  const points = clipBox(corners, [near.halfSpace, ahead], margins);
  // Wherever w is within its slack of 0, a point may reach without bound. So the far side of that slab counts too.
  const justInSlab = slack[3] * (1 - 2 ** -10);
  if (which === 'most') points.push(...clipBox(corners, [near.halfSpace, ahead], [margins[0], justInSlab]));
  return reachOfPoints(points, m, slack, which);
}

/** The greatest value of a function that rises and then falls, by golden-section search. */
function peakOf(f: (x: number) => number, from: number, to: number): number {
  const ratio = (Math.sqrt(5) - 1) / 2;
  let [low, high] = [from, to];
  let left = f(high - ratio * (high - low));
  let right = f(low + ratio * (high - low));
  // Enough to narrow any interval to one rounding.
  for (let step = 0; step < 76; step++) {
    if (left < right) {
      low = high - ratio * (high - low);
      left = right;
      right = f(low + ratio * (high - low));
    } else {
      high = low + ratio * (high - low);
      right = left;
      left = f(high - ratio * (high - low));
    }
  }
  return Math.max(left, right, f(from), f(to));
}

/**
 * How far a view-space sphere, cut at a depth of znear, reaches along a direction on the screen. It searches the
 * meridian that faces that way, from the far pole to the cut.
 */
export function reachOfSphere({ centre, radius }: Sphere, znear: number, projection: Matrix, [x, y]: Vector): number {
  const [cx, cy, cz] = centre;
  if (radius - cz < znear) return -Infinity;
  if (projection[11] !== 0 && Math.max(znear, -cz - radius) <= 0) return Infinity;
  const [gx, gy, gz, offset] = [0, 4, 8, 12].map((i) => x * projection[i] + y * projection[i + 1]);
  const gain = Math.hypot(gx, gy);
  const atAngle = (angle: number): number => {
    const z = Math.min(cz - radius * Math.cos(angle), -znear);
    return (
      (gx * cx + gy * cy + gain * radius * Math.sin(angle) + gz * z + offset) / (projection[11] * z + projection[15])
    );
  };
  return peakOf(atAngle, 0, -cz - radius >= znear ? Math.PI : Math.acos(Math.min((znear + cz) / radius, 1)));
}

/** The least and most reach of a sphere whose surface, and whose cut, may be out of place by `slack`. */
export function allowedSphereReach(
  { centre, radius }: Sphere,
  znear: number,
  projection: Matrix,
  direction: Vector,
  slack: number,
): { least: number; most: number } {
  const grown = { centre, radius: radius + slack };
  const most = reachOfSphere(grown, znear - slack, projection, direction);
  if (radius > slack) {
    return { least: reachOfSphere({ centre, radius: radius - slack }, znear + slack, projection, direction), most };
  }
  // Smaller than the slack, it may be anywhere in the grown sphere.
  const backward = direction.map((entry) => -entry);
  const survives = radius - centre[2] - slack >= znear;
  return { least: survives ? -reachOfSphere(grown, znear - slack, projection, backward) : -Infinity, most };
}
