import { max, mean, median, quantile } from 'simple-statistics';
import { spherePolygonVertex, transformSphere } from '../../src/index.js';
import { markdownTable } from '../docs/sections.js';
import type { Sighting } from './sightings.js';

// A point (u, v) of the screen is the ray along (u, v, 1). A sphere is its centre (x, y, depth) and its radius.

type Sphere = [x: number, y: number, depth: number, radius: number];
type Outline = (sphere: Sphere) => (u: number, v: number) => boolean;

const DIRECTIONS = 48;
const HALVINGS = 22;
const ANGLES = [0, 15, 30, 45, 60];
const RADII_AWAY = 5;

const ball: Outline =
  ([x, y, depth, r]) =>
  (u, v) => {
    const along = u * x + v * y + depth;
    return along > 0 && along ** 2 >= (u * u + v * v + 1) * (x * x + y * y + depth * depth - r * r);
  };

/** The disc of the sphere's radius through its centre, at right angles to `normal`. */
function disc([x, y, depth, r]: Sphere, [a, b, c]: number[]): ReturnType<Outline> {
  return (u, v) => {
    const t = (a * x + b * y + c * depth) / (a * u + b * v + c);
    return t > 0 && (t * u - x) ** 2 + (t * v - y) ** 2 + (t - depth) ** 2 <= r * r;
  };
}

const hexagon: Outline = ([x, y, depth, r]) => {
  const corners = [0, 1, 2, 3, 4, 5, 0].map((i) => {
    const [across, up, z] = spherePolygonVertex([x, y, -depth], r, 0, 6, i);
    return [across / -z, up / -z];
  });
  const sides = corners.slice(1).map(([u, v], i) => [u, v, u - corners[i][0], v - corners[i][1]]);
  return (u, v) => sides.every(([endU, endV, du, dv]) => du * (v - endV) >= dv * (u - endU));
};

export const OUTLINES: Record<string, Outline> = {
  'A disc parallel to the screen': (sphere) => disc(sphere, [0, 0, 1]),
  'A disc turned to the eye': (sphere) => disc(sphere, sphere),
  '`spherePolygonVertex`, 6 sides': hexagon,
};

/** How far a convex outline reaches from a point inside it, up to `limit`. */
function reach(covers: (distance: number) => boolean, limit: number): number {
  if (covers(limit)) return limit;
  let inside = 0;
  for (let i = 1; i <= HALVINGS; i++) if (covers(inside + limit / 2 ** i)) inside += limit / 2 ** i;
  return inside;
}

/** The share of a sphere's picture that an outline leaves out, summed in sectors around the centre's own picture. */
export function missedShare(sphere: Sphere, outline: Outline): number {
  const [x, y, depth, r] = sphere;
  const [inBall, inOutline] = [ball(sphere), outline(sphere)];
  // No point of the sphere is farther than this from the centre on the screen.
  const farthest = (r * (1 + Math.hypot(x, y) / depth)) / (depth - r);
  let [whole, covered] = [0, 0];
  for (let i = 0; i < DIRECTIONS; i++) {
    const [du, dv] = [Math.cos, Math.sin].map((f) => f((2 * Math.PI * i) / DIRECTIONS));
    const edge = reach((t) => inBall(x / depth + t * du, y / depth + t * dv), farthest);
    whole += edge ** 2;
    covered += reach((t) => inOutline(x / depth + t * du, y / depth + t * dv), edge) ** 2;
  }
  return 1 - covered / whole;
}

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

export function discSections(visible: Sighting[]): Record<string, string> {
  const spheres = visible.flatMap(({ sphere, camera, znear }): Sphere[] => {
    const [x, y, z, r] = transformSphere(sphere, sphere[3], camera.view);
    return r > 0 && -z - r >= znear ? [[x, y, -z, r]] : [];
  });
  const atAngle = (degrees: number): Sphere => {
    const [across, depth] = [Math.sin, Math.cos].map((f) => RADII_AWAY * f((degrees * Math.PI) / 180));
    return [across, 0, depth, 1];
  };
  const outlines = Object.entries(OUTLINES);
  return {
    'discs-by-angle': markdownTable(
      [`Missed, at ${RADII_AWAY} radii away and this far off the axis`, ...ANGLES.map((degrees) => `${degrees}°`)],
      outlines.map(([name, outline]) => [
        name,
        ...ANGLES.map((degrees) => percent(missedShare(atAngle(degrees), outline))),
      ]),
      ANGLES.map((_, i) => i + 1),
    ),
    discs: markdownTable(
      ['Missed, in the scene', 'Median', 'Mean', '95th percentile', 'Worst'],
      outlines.map(([name, outline]) => {
        const shares = spheres.map((sphere) => missedShare(sphere, outline));
        return [name, ...[median(shares), mean(shares), quantile(shares, 0.95), max(shares)].map(percent)];
      }),
      [1, 2, 3, 4],
    ),
  };
}
