import { DepthRange } from '../depthRange.js';
import { frustumPlanes } from '../generated/f64.js';
import { Lens, MARGIN } from './layout.js';
import type { Raster } from './Raster.js';

export function mirrors(m: Float64Array): boolean {
  return (
    m[0] * (m[5] * m[10] - m[6] * m[9]) + m[1] * (m[6] * m[8] - m[4] * m[10]) + m[2] * (m[4] * m[9] - m[5] * m[8]) < 0
  );
}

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
  isOrthographic = false;
  /** About what share of the screen's height one unit spans, where w is 1. */
  spanOfAUnit = 0.5;
  private readonly toClip = new Float64Array(16);
  /** Column-major, 3 by 3: the step in space that changes clip x, y and w, or else z, by 1 each. */
  private readonly inverse = new Float64Array(9);

  /** Also stages most of it for the kernels. */
  set(vp: ArrayLike<number>, depthRange: DepthRange, { camera, nearPlane, width, height }: Raster): void {
    const { toClip, toPixels } = this;
    for (let i = 0; i < 16; i++) toClip[i] = vp[i];
    for (let z = 2; z < 16 && depthRange !== DepthRange.Reversed; z += 4) {
      toClip[z] = (toClip[z + 1] - toClip[z]) * (depthRange === DepthRange.ZeroToOne ? 1 : 0.5);
    }
    const isOrthographic = toClip[3] === 0 && toClip[7] === 0 && toClip[11] === 0;
    this.invertRows(isOrthographic ? 2 : 3);
    this.moveOrigin(isOrthographic);
    frustumPlanes(toClip, DepthRange.Reversed, this.planes);
    this.near[0] = this.near[1] = 0;
    this.near[2] = 1;
    if (!isOrthographic) this.straightenDepth(width, height);
    this.isUsable = toClip[isOrthographic ? 15 : 14] > 0;
    for (let i = 0; i < 16; i++) this.isUsable &&= Number.isFinite(toClip[i]);

    this.isOrthographic = isOrthographic;
    this.spanOfAUnit = 0.5 * Math.sqrt(toClip[1] ** 2 + toClip[5] ** 2 + toClip[9] ** 2);
    toPixels.set(toClip);
    for (let x = 0; x < 16; x += 4) {
      toPixels[x] = (toClip[x] + toClip[x + 3]) * 0.5 * width;
      toPixels[x + 1] = (toClip[x + 1] + toClip[x + 3]) * 0.5 * height;
    }
    // Under an oblique near plane, a GPU that snaps two surfaces' vertices changes their depths.
    // What is tested is moved nearer by as much.
    const snapping = 2 * MARGIN * (Math.abs(this.near[0]) + Math.abs(this.near[1]));
    for (let z = 2; z < 16; z += 4) toClip[z] += snapping * toClip[z + 1];
    nearPlane.set(this.near);
    camera.set(toClip, Lens.Vp);
    camera[Lens.Size] = width;
    camera[Lens.Size + 1] = height;
  }

  /**
   * Stages the rest of it, for items whose coordinates are measured from `itemOrigin`. The kernels subtract the nearest
   * point to the eye that 32 bits can hold, and the matrix makes up the difference.
   */
  measureFrom(itemOrigin: Float64Array, { camera }: Raster): void {
    const { toClip, origin } = this;
    for (let axis = 0; axis < 3; axis++) camera[Lens.Origin + axis] = origin[axis] - itemOrigin[axis];
    const x = camera[Lens.Origin] - (origin[0] - itemOrigin[0]);
    const y = camera[Lens.Origin + 1] - (origin[1] - itemOrigin[1]);
    const z = camera[Lens.Origin + 2] - (origin[2] - itemOrigin[2]);
    for (let i = 0; i < 4; i++)
      camera[Lens.Vp + 12 + i] = toClip[i] * x + toClip[4 + i] * y + toClip[8 + i] * z + toClip[12 + i];
  }

  /**
   * Writes z as a x + b y + c w + d, and keeps d alone. The rest is the same all along a ray, so it orders nothing. Under
   * an oblique near plane it would make the depth vary across the screen by more than it does with distance.
   */
  private straightenDepth(width: number, height: number): void {
    const { toClip: m, near, inverse } = this;
    const a = m[2] * inverse[0] + m[6] * inverse[1] + m[10] * inverse[2];
    const b = m[2] * inverse[3] + m[6] * inverse[4] + m[10] * inverse[5];
    const c = m[2] * inverse[6] + m[6] * inverse[7] + m[10] * inverse[8];
    const d = m[14] - a * m[12] - b * m[13] - c * m[15];
    // Never over 1, so that a step of the GPU's depth buffer is no larger here than there.
    const scale = 1 / Math.max(1 - c + Math.abs(a) + Math.abs(b), 1);
    m[2] = m[6] = m[10] = 0;
    m[14] = scale * d;
    near[0] = (-2 * scale * a) / width;
    near[1] = (-2 * scale * b) / height;
    near[2] = scale * (1 - c + a + b);
  }

  /** Inverts the rows for x, y and a third. Each column of the inverse is the cross product of the other two rows. */
  private invertRows(third: number): void {
    const { toClip: m, inverse } = this;
    for (let column = 0; column < 3; column++) {
      const p = column === 0 ? 1 : column === 1 ? third : 0;
      const q = column === 0 ? third : column === 1 ? 0 : 1;
      for (let axis = 0; axis < 3; axis++) {
        const next = 4 * ((axis + 1) % 3);
        const last = 4 * ((axis + 2) % 3);
        inverse[3 * column + axis] = m[next + p] * m[last + q] - m[last + p] * m[next + q];
      }
    }
    const determinant = m[0] * inverse[0] + m[4] * inverse[1] + m[8] * inverse[2];
    for (let i = 0; i < 9; i++) inverse[i] /= determinant;
    // Reversed z grows toward the eye, and w away from it.
    this.mirrors = third === 2 ? determinant < 0 : determinant > 0;
  }

  /**
   * Moves the origin to the point where x, y and w are 0, which is the eye. An orthographic camera has none, and gets the middle
   * of its near plane. Any origin gives right results: one near the eye keeps the rounding small.
   */
  private moveOrigin(isOrthographic: boolean): void {
    const { toClip: m, origin, inverse } = this;
    const third = isOrthographic ? m[14] - m[15] : m[15];
    for (let axis = 0; axis < 3; axis++) {
      origin[axis] = -(inverse[axis] * m[12] + inverse[3 + axis] * m[13] + inverse[6 + axis] * third);
    }
    for (let row = 0; row < 4; row++)
      m[12 + row] += m[row] * origin[0] + m[4 + row] * origin[1] + m[8 + row] * origin[2];
  }
}
