import { InputError } from '../../codegen/source/errors.js';

// A scene is plain JSON, so that it can travel to a device. Matrices are 16 doubles, columns first.

export type Vec3 = [number, number, number];

/** One placed primitive. Its numbers are finite in 32 bits, and `min <= max`. */
export interface SceneObject {
  /** Bounds in the object's own space. */
  min: Vec3;
  max: Vec3;
  /** Affine; it may mirror, shear or flatten. */
  world: number[];
}

/** A symmetric camera that looks down its -Z. `zfar` is null for an infinite far plane. */
export type Lens =
  | { type: 'perspective'; yfov: number; aspect: number; znear: number; zfar: number | null }
  | { type: 'orthographic'; xmag: number; ymag: number; znear: number; zfar: number };

export interface SceneCamera {
  name: string;
  eye: Vec3;
  /** World to view: a rotation and a translation. */
  view: number[];
  /** The lens as a matrix, for depth -1..1. */
  projection: number[];
  lens: Lens;
}

export interface Scene {
  name: string;
  objects: SceneObject[];
  /** The file's own, then those of a walk through it: never empty. */
  cameras: SceneCamera[];
  /** What was left out of the file, or assumed. */
  notes: string[];
}

/** A scene that cannot be read. The message names the file, the place and the cause. */
export class SceneError extends InputError {
  override name = 'SceneError';
}

export const SCENE_LIMITS = {
  fileBytes: 2000 * 2 ** 20,
  /** Engines hold no string much longer. */
  jsonBytes: 500 * 2 ** 20,
  nodes: 250_000,
  objects: 1_000_000,
  /** Cameras beyond this many are left out, with a note. */
  cameras: 32,
  /** Leaves room to place a camera outside the scene in 32-bit floats. */
  coordinate: 1e30,
} as const;
