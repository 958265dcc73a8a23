import { DepthRange } from '../depthRange.js';
import { frustumPlanes } from '../generated/f64.js';
import { MARGIN, type Raster } from './Raster.js';

/** The determinant of three rows of a matrix, with the given columns. */
function minor(m: ArrayLike<number>, x: number, y: number, z: number, a: number, b: number, c: number): number {
  return (
    m[4 * a + x] * (m[4 * b + y] * m[4 * c + z] - m[4 * c + y] * m[4 * b + z]) -
    m[4 * b + x] * (m[4 * a + y] * m[4 * c + z] - m[4 * c + y] * m[4 * a + z]) +
    m[4 * c + x] * (m[4 * a + y] * m[4 * b + z] - m[4 * b + y] * m[4 * a + z])
  );
}

export const mirrors = (model: ArrayLike<number>): boolean => minor(model, 0, 1, 2, 0, 1, 2) < 0;

const isOrthographic = (m: Float64Array): boolean => m[3] === 0 && m[7] === 0 && m[11] === 0;

/**
 * Any camera, in the one form that the buffer works in: relative to a point at the eye, and with a depth that falls
 * from at most 1 at the near plane. In perspective that is a multiple of 1 / w.
 */
export class Camera {
  readonly origin = new Float64Array(3);
  /** From relative positions to x and y in pixels times w, depth times w, and w. */
  readonly toPixels = new Float64Array(16);
  /** The frustum, around relative positions. */
  readonly planes = new Float64Array(24);
  /** a, b and c: the near plane has the depth a x + b y + c, at x and y in pixels. */
  readonly near = new Float64Array(3);
  /** Whether it turns the winding of triangles round, as the camera of a mirror does. */
  mirrors = false;
  /** False for a matrix that is singular, is not finite, or has its depth run the wrong way. */
  isUsable = false;
  private readonly toClip = new Float64Array(16);

  /** Also stages most of it for the kernels. */
  set(vp: ArrayLike<number>, depthRange: DepthRange, { camera, width, height }: Raster): void {
    const { toClip, toPixels, origin } = this;
    for (let i = 0; i < 16; i++) toClip[i] = vp[i];
    for (let z = 2; z < 16 && depthRange !== DepthRange.Reversed; z += 4) {
      toClip[z] = (toClip[z + 1] - toClip[z]) * (depthRange === DepthRange.ZeroToOne ? 1 : 0.5);
    }
    this.findOrigin();
    let determinant = 0;
    for (let row = 0; row < 4; row++) {
      toClip[12 + row] += toClip[row] * origin[0] + toClip[4 + row] * origin[1] + toClip[8 + row] * origin[2];
      const others = minor(toClip, (row + 1) & 3, (row + 2) & 3, (row + 3) & 3, 0, 1, 2);
      determinant += toClip[12 + row] * (row & 1 ? others : -others);
    }
    this.mirrors = determinant < 0;
    this.isUsable = determinant !== 0 && Number.isFinite(determinant);
    frustumPlanes(toClip, DepthRange.Reversed, this.planes);
    this.near[0] = this.near[1] = 0;
    this.near[2] = 1;
    if (!isOrthographic(toClip)) this.straightenDepth(width, height);

    toPixels.set(toClip);
    for (let x = 0; x < 16; x += 4) {
      toPixels[x] = (toClip[x] + toClip[x + 3]) * 0.5 * width;
      toPixels[x + 1] = (toClip[x + 1] + toClip[x + 3]) * 0.5 * height;
    }
    // Under an oblique near plane, a GPU that snaps two surfaces' vertices changes their depths.
    // What is tested is moved nearer by as much.
    const snapping = 2 * MARGIN * (Math.abs(this.near[0]) + Math.abs(this.near[1]));
    for (let z = 2; z < 16; z += 4) toClip[z] += snapping * toClip[z + 1];
    camera.set(toClip);
    camera[16] = width;
    camera[17] = height;
  }

  /**
   * Stages the rest of it, for items whose coordinates are measured from `itemOrigin`. The kernels subtract the nearest
   * point to the eye that 32 bits can hold, and the matrix makes up the difference.
   */
  measureFrom(itemOrigin: Float64Array, { camera }: Raster): void {
    const { toClip, origin } = this;
    for (let axis = 0; axis < 3; axis++) camera[18 + axis] = origin[axis] - itemOrigin[axis];
    const x = camera[18] - (origin[0] - itemOrigin[0]);
    const y = camera[19] - (origin[1] - itemOrigin[1]);
    const z = camera[20] - (origin[2] - itemOrigin[2]);
    for (let i = 0; i < 4; i++) camera[12 + i] = toClip[i] * x + toClip[4 + i] * y + toClip[8 + i] * z + toClip[12 + i];
  }

  /**
   * Writes z as a x + b y + c w + d, and keeps d alone. The rest is the same all along a ray, so it orders nothing. Under
   * an oblique near plane it would make the depth vary across the screen by more than it does with distance.
   */
  private straightenDepth(width: number, height: number): void {
    const { toClip: m, near } = this;
    const determinant = minor(m, 0, 1, 3, 0, 1, 2);
    const a = minor(m, 2, 1, 3, 0, 1, 2) / determinant;
    const b = minor(m, 0, 2, 3, 0, 1, 2) / determinant;
    const c = minor(m, 0, 1, 2, 0, 1, 2) / determinant;
    const d = m[14] - a * m[12] - b * m[13] - c * m[15];
    // Never over 1, so that a step of the GPU's depth buffer is no larger here than there.
    const scale = 1 / Math.max(1 - c + Math.abs(a) + Math.abs(b), 1);
    m[2] = m[6] = m[10] = 0;
    m[14] = scale * d;
    near[0] = (-2 * scale * a) / width;
    near[1] = (-2 * scale * b) / height;
    near[2] = scale * (1 - c + a + b);
    this.isUsable &&= m[14] > 0;
  }

  /**
   * Solves for the point where x, y and w are 0, which is the eye. An orthographic camera has none, and gets the middle
   * of its near plane. Any origin gives right results: one near the eye keeps the rounding small.
   */
  private findOrigin(): void {
    const { toClip: m, origin } = this;
    const third = isOrthographic(m) ? 2 : 3;
    const system = this.toPixels;
    system.set(m);
    if (third === 2) system[14] -= m[15];
    const scale = -1 / minor(system, 0, 1, third, 0, 1, 2);
    origin[0] = scale * minor(system, 0, 1, third, 3, 1, 2);
    origin[1] = scale * minor(system, 0, 1, third, 0, 3, 2);
    origin[2] = scale * minor(system, 0, 1, third, 0, 1, 3);
    if (!Number.isFinite(origin[0] + origin[1] + origin[2])) origin.fill(0);
  }
}
