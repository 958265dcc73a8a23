import type { Camera } from './Camera.js';
import type { Mesh } from './mesh/Mesh.js';

/** What spans less than this share of the screen's height hides too little to be worth drawing. */
export const LEAST_SPAN = 0.07;
/** A box is a slab if it is no thicker than this share of its other sides. */
const THIN = 0.15;

/** Guesses which parts of occluders would hide too little. A wrong guess costs time or draws, and never a pixel. */
export class Thrift {
  /** For the mesh's axes and its origin: the change of w. */
  private readonly toW = new Float64Array(4);
  /** A part is small if its area is under this times the square of its w. */
  private areaPerW = 0.5;
  /** No part of the mesh is large with less, wherever in the mesh it is. */
  private leastArea = 0.5;

  constructor(private readonly camera: Camera) {}

  /** @param m To relative positions. */
  setMesh({ bounds }: Mesh, m: Float64Array): void {
    const { toW } = this;
    const { toPixels: view, spanOfAUnit } = this.camera;
    let squaredScale = 0;
    let leastW = 0;
    for (let axis = 0, at = 0; axis < 3; axis++, at += 4) {
      toW[axis] = view[3] * m[at] + view[7] * m[at + 1] + view[11] * m[at + 2];
      leastW += toW[axis] * bounds[toW[axis] < 0 ? axis + 3 : axis];
      squaredScale = Math.max(squaredScale, m[at] ** 2 + m[at + 1] ** 2 + m[at + 2] ** 2);
    }
    toW[3] = view[3] * m[12] + view[7] * m[13] + view[11] * m[14] + view[15];
    this.areaPerW = (LEAST_SPAN / spanOfAUnit) ** 2 / squaredScale;
    this.leastArea = this.areaPerW * Math.max(leastW + toW[3], 0) ** 2;
  }

  /** The first part from `first` on that is large enough, judged at its middle. If there is none, the number of parts. */
  nextLarge({ partAreas, partBounds: bounds }: Mesh, first: number): number {
    const { toW, leastArea } = this;
    for (let part = first; part < partAreas.length; part++) {
      if (partAreas[part] < leastArea) continue;
      let w = toW[3];
      for (let axis = 0, at = 6 * part; axis < 3; axis++, at++) w += 0.5 * toW[axis] * (bounds[at] + bounds[at + 3]);
      if (partAreas[part] >= this.areaPerW * w * w) return part;
    }
    return partAreas.length;
  }

  /**
   * Whether some relative bounds are a slab with nothing wholly on its far side, as the ground mostly is.
   * @param extremes Of what will be tested, in world space: the least max xyz, then the greatest min xyz.
   */
  hasNothingBehind(low: Float64Array, high: Float64Array, extremes: Float64Array): boolean {
    const { origin } = this.camera;
    for (let axis = 0; axis < 3; axis++) {
      const isAboveAll = high[axis] < 0 && extremes[axis] - origin[axis] >= low[axis];
      if (!isAboveAll && !(low[axis] > 0 && extremes[axis + 3] - origin[axis] <= high[axis])) continue;
      const next = (axis + 1) % 3;
      const last = (axis + 2) % 3;
      if (high[axis] - low[axis] < THIN * Math.min(high[next] - low[next], high[last] - low[last])) return true;
    }
    return false;
  }
}
