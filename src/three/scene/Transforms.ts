import type { Matrix4, Object3D, Quaternion, Sphere, Vector3 } from 'three';
import { withRoomFor } from '../../scene/withRoomFor.js';

/** Two checksums of the world matrix, the position, quaternion and scale that it was made from, and the local sphere. */
const POSE = 2;
const SPHERE = POSE + 10;
const STRIDE = SPHERE + 4;

// The weights are square roots of primes, over ten, so no two real edits cancel. A copy would double the memory.
const sumOfAxes = (m: number[]): number =>
  m[0] * 0.14142135623730953 +
  m[1] * 0.17320508075688773 +
  m[2] * 0.223606797749979 +
  m[3] * 0.2645751311064591 +
  (m[4] * 0.33166247903554 + m[5] * 0.3605551275463989 + m[6] * 0.41231056256176607 + m[7] * 0.4358898943540674) +
  (m[8] * 0.47958315233127197 + m[9] * 0.5385164807134504 + m[10] * 0.5567764362830022 + m[11] * 0.6082762530298219);
const sumOfPlace = (m: number[]): number =>
  m[12] * 0.6403124237432849 + m[13] * 0.6557438524302001 + m[14] * 0.6855654600401044 + m[15] * 0.7280109889280518;

/** What placed each object when it was last seen, by id. Comparing with that is faster than multiplying matrices. */
export class Transforms {
  #floats = new Float64Array(0);

  reserve(ids: number): void {
    this.#floats = withRoomFor(this.#floats, STRIDE * ids);
  }

  /** Starts an id with a transform that equals none. */
  reset(id: number): void {
    this.#floats[STRIDE * id] = Number.NaN;
    this.forgetPose(id);
  }

  hasPose(id: number, position: Vector3, quaternion: Quaternion, scale: Vector3): boolean {
    const known = this.#floats;
    const at = STRIDE * id + POSE;
    return (
      known[at] === position.x &&
      known[at + 1] === position.y &&
      known[at + 2] === position.z &&
      known[at + 3] === quaternion.x &&
      known[at + 4] === quaternion.y &&
      known[at + 5] === quaternion.z &&
      known[at + 6] === quaternion.w &&
      known[at + 7] === scale.x &&
      known[at + 8] === scale.y &&
      known[at + 9] === scale.z
    );
  }

  notePose(id: number, { position, quaternion, scale }: Object3D): void {
    const known = this.#floats;
    const at = STRIDE * id + POSE;
    known[at] = position.x;
    known[at + 1] = position.y;
    known[at + 2] = position.z;
    known[at + 3] = quaternion.x;
    known[at + 4] = quaternion.y;
    known[at + 5] = quaternion.z;
    known[at + 6] = quaternion.w;
    known[at + 7] = scale.x;
    known[at + 8] = scale.y;
    known[at + 9] = scale.z;
  }

  /** For when the world matrix may not follow from the pose. */
  forgetPose(id: number): void {
    this.#floats[STRIDE * id + POSE] = Number.NaN;
  }

  hasWorld(id: number, { elements }: Matrix4): boolean {
    const known = this.#floats;
    return known[STRIDE * id] === sumOfAxes(elements) && known[STRIDE * id + 1] === sumOfPlace(elements);
  }

  noteWorld(id: number, { elements }: Matrix4): void {
    this.#floats[STRIDE * id] = sumOfAxes(elements);
    this.#floats[STRIDE * id + 1] = sumOfPlace(elements);
  }

  hasSphere(id: number, { center, radius }: Sphere): boolean {
    const known = this.#floats;
    const at = STRIDE * id + SPHERE;
    return (
      known[at] === center.x && known[at + 1] === center.y && known[at + 2] === center.z && known[at + 3] === radius
    );
  }

  noteSphere(id: number, { center, radius }: Sphere): void {
    const known = this.#floats;
    const at = STRIDE * id + SPHERE;
    known[at] = center.x;
    known[at + 1] = center.y;
    known[at + 2] = center.z;
    known[at + 3] = radius;
  }
}
