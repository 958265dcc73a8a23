import type { Matrix4, Object3D, Quaternion, Vector3 } from 'three';
import { withRoomFor } from './withRoomFor.js';

/** The world matrix, then the position, quaternion and scale that it was made from. */
const POSE = 16;
const STRIDE = POSE + 10;

/** Each object's transform as last seen, by id. Comparing with it is quicker than composing and multiplying matrices. */
export class Transforms {
  #floats = new Float64Array(0);

  /** Starts an id with a transform that equals none. */
  reset(id: number): void {
    this.#floats = withRoomFor(this.#floats, STRIDE * (id + 1));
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
    const at = STRIDE * id;
    for (let i = 0; i < 16; i += 4) {
      if (known[at + i] !== elements[i] || known[at + i + 1] !== elements[i + 1]) return false;
      if (known[at + i + 2] !== elements[i + 2] || known[at + i + 3] !== elements[i + 3]) return false;
    }
    return true;
  }

  /** Returns whether it has changed. */
  noteWorld(id: number, matrix: Matrix4): boolean {
    if (this.hasWorld(id, matrix)) return false;
    const { elements } = matrix;
    for (let i = 0; i < 16; i++) this.#floats[STRIDE * id + i] = elements[i];
    return true;
  }
}
