import type { ScreenView } from '../batch/index.js';
import { DepthRange } from '../depthRange.js';
import { frustumPlanes } from '../f64.js';

/** What one pass draws the scene for. */
export interface View {
  /** A nested pass starts while another pass of the scene is being drawn, as a mirror's does. */
  readonly kind: 'camera' | 'nested' | 'shadow';
  /** These three tell the passes of a frame apart. */
  readonly camera: object;
  readonly overrideMaterial: object | null;
  readonly layers: number;
  /** One, or several that are drawn from the same list. */
  readonly eyes: readonly Eye[];
  /** The smallest difference that the depth buffer can hold, out of a range of 1. */
  readonly depthStep: number;
  /** With logarithmic depth, the natural logarithm of the distances that it spans. Otherwise 0. */
  readonly logDepthRange: number;
  /** The size of the coordinates that cancel on the GPU, in 32 bits, to put the eye at the origin. */
  readonly eyeReach: number;
  /** Set if an opaque mesh may fail to hide what is behind it. */
  readonly whyNoOcclusion: string | undefined;
}

type Vector = [number, number, number];

const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const lengthOf = (a: Vector): number => Math.sqrt(dot(a, a));

/** One point of view. All is read from the product of its matrices, as a map library puts its view in the projection. */
export class Eye {
  /** Its frustum, as from `frustumPlanes`. */
  readonly planes: number[] = Array(24).fill(0.5);
  readonly isPerspective: boolean;
  /** In the world. An orthographic eye has none, and gets a point on its axis. */
  readonly position: Vector;
  /** Whether it turns the winding of triangles round. */
  readonly isMirrored: boolean;
  /** The longer side of a pixel in world units. In perspective, at a distance of 1. */
  readonly pixelSize: number;
  /** The height of the picture, likewise. */
  readonly height: number;
  /** How far a point must move to change its depth by the whole range. In perspective, times its distance squared. */
  readonly depthLength: number;
  /** From `position` to the near plane, in perspective. */
  readonly nearDistance: number;

  constructor(
    readonly viewProjection: readonly number[],
    readonly depthRange: DepthRange,
    readonly screen: ScreenView,
  ) {
    const m = viewProjection;
    frustumPlanes(m, depthRange, this.planes);
    const row = (index: number): Vector => [m[index], m[index + 4], m[index + 8]];
    const isPerspective = m[3] !== 0 || m[7] !== 0 || m[11] !== 0;
    const along = isPerspective ? 3 : 2;
    const [x, y, forward] = [row(0), row(1), row(along)];
    const [forX, forY, forForward] = [cross(y, forward), cross(forward, x), cross(x, y)];
    const determinant = dot(x, forX);
    const solve = (axis: number): number =>
      -(forX[axis] * m[12] + forY[axis] * m[13] + forForward[axis] * m[12 + along]) / determinant;
    this.isPerspective = isPerspective;
    this.position = [solve(0), solve(1), solve(2)];
    this.isMirrored = !((isPerspective || depthRange !== DepthRange.Reversed ? determinant : -determinant) < 0);

    // The steps in the world that cross the whole picture, and the whole range of depth.
    const w = isPerspective ? lengthOf(forward) : Math.abs(m[15]);
    const across = (step: Vector): number => (2 * w * lengthOf(step)) / Math.abs(determinant);
    this.height = across(forY);
    this.pixelSize = Math.max(across(forX) / screen.viewport[0], this.height / screen.viewport[1]);
    const clipDepths = depthRange === DepthRange.NegativeOneToOne ? 2 : 1;
    const depthAtEye = Math.abs(dot(row(2), this.position) + m[14]);
    this.depthLength = isPerspective ? (clipDepths * w) / depthAtEye : (clipDepths * across(forForward)) / 2;
    const { planes } = this;
    this.nearDistance = Math.abs(dot([planes[16], planes[17], planes[18]], this.position) + planes[19]);
  }

  equals(other: Eye): boolean {
    const { viewProjection, depthRange, screen } = this;
    for (let i = 0; i < 16; i++) if (viewProjection[i] !== other.viewProjection[i]) return false;
    const { viewport } = other.screen;
    return depthRange === other.depthRange && screen.viewport[0] === viewport[0] && screen.viewport[1] === viewport[1];
  }
}

/** Whether the same things hide the same in both. */
export function seeAlike(a: View, b: View): boolean {
  const hasSameDepth = a.depthStep === b.depthStep && a.logDepthRange === b.logDepthRange;
  const hasSameEyes = a.eyes.length === b.eyes.length && a.eyes.every((eye, index) => eye.equals(b.eyes[index]));
  return hasSameDepth && hasSameEyes && a.eyeReach === b.eyeReach;
}
