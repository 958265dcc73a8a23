import type { Random } from './random.js';
import type { Precision } from './rounding.js';
import {
  add,
  IDENTITY,
  length,
  type Matrix,
  multiply,
  rotation,
  scale,
  transform,
  translation,
  transpose,
  type Vector,
} from './vectors.js';

export const CAMERA_KINDS = ['symmetric', 'off-axis', 'oblique', 'orthographic', 'infinite'] as const;
export type CameraKind = (typeof CAMERA_KINDS)[number];
export const DEPTH_RANGES = [0, 1, 2];

/** The window is on the near plane. */
export interface Lens {
  left: number;
  right: number;
  bottom: number;
  top: number;
  near: number;
  far: number;
  depthRange: number;
  orthographic?: boolean;
  /** An oblique near plane is at depth near + tilt[0] * x + tilt[1] * y. */
  tilt?: [number, number];
}

export interface Camera {
  kind: CameraKind;
  lens: Lens;
  eye: Vector;
  /** View space to world space, without the move to the eye. */
  orientation: Matrix;
  view: Matrix;
  projection: Matrix;
  vp: Matrix;
}

export function projectionOf(lens: Lens): Matrix {
  const { left, right, bottom, top, near, far, orthographic, tilt } = lens;
  const [width, height] = [right - left, top - bottom];
  const [shiftX, shiftY] = [(right + left) / width, (top + bottom) / height];
  const x = orthographic ? [2 / width, 0, 0, -shiftX] : [(2 * near) / width, 0, shiftX, 0];
  const y = orthographic ? [0, 2 / height, 0, -shiftY] : [0, (2 * near) / height, shiftY, 0];
  const w = orthographic ? [0, 0, 0, 1] : [0, 0, -1, 0];
  // Depth from 0 to 1 is the distance past the near plane, scaled to meet w at the far plane.
  const gain = orthographic ? 1 / (far - near) : 1 / (1 - near / far);
  const unitDepth = [-(tilt?.[0] ?? 0), -(tilt?.[1] ?? 0), -1, -near].map((entry) => entry * gain);
  const z = unitDepth.map((entry, k) => [2 * entry - w[k], entry, w[k] - entry][lens.depthRange]);
  return transpose([...x, ...y, ...z, ...w]);
}

/** At the origin and looking down -Z, with a 90° field of view, aspect 1, near 1 and far 100, unless changed. */
export function plainProjection(changes: Partial<Lens> = {}): Matrix {
  return projectionOf({ left: -1, right: 1, bottom: -1, top: 1, near: 1, far: 100, depthRange: 0, ...changes });
}

/** Now and then none, or by quarter turns, whose cosines are 6e-17 rather than 0. */
export function randomRotation(random: Random): Matrix {
  if (random.chance(0.1)) return IDENTITY;
  const squareShare = random.pick([0, 0, 0.5, 1]);
  const angle = (): number =>
    (random.chance(squareShare) ? random.integer(0, 3) : random.between(0, 4)) * (Math.PI / 2);
  return multiply(multiply(rotation(1, angle()), rotation(0, angle())), rotation(2, angle()));
}

export function randomDirection(random: Random): Vector {
  for (;;) {
    const point = [random.between(-1, 1), random.between(-1, 1), random.between(-1, 1)];
    if (length(point) <= 1) return scale(point, 1 / length(point));
  }
}

function randomLens(random: Random, kind: CameraKind, precision: Precision): Lens {
  const near = precision.round(random.magnitude(1e-3, 1e3));
  const far = kind === 'infinite' ? Infinity : precision.round(near * random.magnitude(2, 1e4));
  const orthographic = kind === 'orthographic';
  // From 6° to 157° across.
  const halfWidth = (orthographic ? far : near) * random.magnitude(0.05, 5);
  const halfHeight = halfWidth * random.magnitude(0.5, 2);
  const centred = kind === 'symmetric' || kind === 'infinite';
  const [x, y] = [halfWidth, halfHeight].map((half) => (centred ? 0 : half * random.between(-1.5, 1.5)));
  const window = { left: x - halfWidth, right: x + halfWidth, bottom: y - halfHeight, top: y + halfHeight };
  const lens: Lens = { ...window, near, far, orthographic, depthRange: random.pick(DEPTH_RANGES) };
  if (kind === 'oblique') lens.tilt = [random.between(-1, 1), random.between(-1, 1)];
  return lens;
}

/** Its matrices are rounded to the precision. Eyes are up to 1e7 from the origin. */
export function randomCamera(
  random: Random,
  precision: Precision,
  kinds: readonly CameraKind[] = CAMERA_KINDS,
): Camera {
  const kind = random.pick(kinds);
  const lens = randomLens(random, kind, precision);
  const distance = random.pick([0, lens.near, lens.near * random.magnitude(1, 1e3), random.magnitude(1e-3, 1e7), 1e7]);
  const eye = scale(randomDirection(random), distance).map(precision.round);
  const orientation = randomRotation(random);
  const view = multiply(transpose(orientation), translation(scale(eye, -1)));
  const projection = projectionOf(lens);
  return {
    kind,
    lens,
    eye,
    orientation,
    view: view.map(precision.round),
    projection: projection.map(precision.round),
    vp: multiply(projection, view).map(precision.round),
  };
}

export function viewToWorld(camera: Camera, point: Vector): Vector {
  return add(camera.eye, transform(camera.orientation, point));
}
