import type { Matrix4, Object3D, Quaternion, Sphere, Vector3 } from 'three';
import { withRoomFor } from '../../scene/withRoomFor.js';

/** The numbers of one id fill a cache line. All but the position are checksums. */
const Field = { Axes: 0, Place: 1, X: 2, Y: 3, Z: 4, Turn: 5, Scale: 6, Sphere: 7 } as const;
const STRIDE = 8;

/**
 * The weights are the square roots of 2, 3, 5 and 7, so no real edit cancels: a change is missed only if it is lost in
 * rounding. Copies would take four times the memory, and the walk's time goes to waiting for memory.
 */
const checksum = (x: number, y: number, z: number, w: number): number =>
  x * Math.SQRT2 + y * 1.7320508075688772 + z * 2.23606797749979 + w * 2.6457513110645907;

/** Likewise, with the square roots of 11 and 13. */
const axesChecksum = (m: number[]): number =>
  checksum(m[0], m[1], m[2], m[3]) +
  3.3166247903554 * checksum(m[4], m[5], m[6], m[7]) +
  3.605551275463989 * checksum(m[8], m[9], m[10], m[11]);

/** What placed each object when it was last seen, by id. Comparing with that is faster than multiplying matrices. */
export class Transforms {
  #floats = new Float64Array(0);

  reserve(ids: number): void {
    this.#floats = withRoomFor(this.#floats, STRIDE * ids);
  }

  /** Starts an id with a transform that equals none. */
  reset(id: number): void {
    this.#floats[STRIDE * id + Field.Axes] = Number.NaN;
    this.forgetPose(id);
  }

  hasPose(id: number, position: Vector3, turn: Quaternion, scale: Vector3): boolean {
    const known = this.#floats;
    const at = STRIDE * id;
    return (
      known[at + Field.X] === position.x &&
      known[at + Field.Y] === position.y &&
      known[at + Field.Z] === position.z &&
      known[at + Field.Turn] === checksum(turn.x, turn.y, turn.z, turn.w) &&
      known[at + Field.Scale] === checksum(scale.x, scale.y, scale.z, 0)
    );
  }

  notePose(id: number, { position, quaternion: turn, scale }: Object3D): void {
    const known = this.#floats;
    const at = STRIDE * id;
    known[at + Field.X] = position.x;
    known[at + Field.Y] = position.y;
    known[at + Field.Z] = position.z;
    known[at + Field.Turn] = checksum(turn.x, turn.y, turn.z, turn.w);
    known[at + Field.Scale] = checksum(scale.x, scale.y, scale.z, 0);
  }

  /** For when the world matrix may not follow from the pose. */
  forgetPose(id: number): void {
    this.#floats[STRIDE * id + Field.X] = Number.NaN;
  }

  hasWorld(id: number, { elements: m }: Matrix4): boolean {
    const known = this.#floats;
    const at = STRIDE * id;
    return (
      known[at + Field.Axes] === axesChecksum(m) && known[at + Field.Place] === checksum(m[12], m[13], m[14], m[15])
    );
  }

  noteWorld(id: number, { elements: m }: Matrix4): void {
    this.#floats[STRIDE * id + Field.Axes] = axesChecksum(m);
    this.#floats[STRIDE * id + Field.Place] = checksum(m[12], m[13], m[14], m[15]);
  }

  hasSphere(id: number, { center, radius }: Sphere): boolean {
    return this.#floats[STRIDE * id + Field.Sphere] === checksum(center.x, center.y, center.z, radius);
  }

  noteSphere(id: number, { center, radius }: Sphere): void {
    this.#floats[STRIDE * id + Field.Sphere] = checksum(center.x, center.y, center.z, radius);
  }
}
