import { vec3 } from 'gl-matrix';
import { DepthRange } from '../../../src/depthRange.js';
import * as twins from '../../../src/generated/f64.js';
import type { CullFrame } from '../../shared/gpuClasses.js';
import type { Viewpoint } from '../cases/views.js';

// An object's level only rises as it grows. So the device gets each object grown by one margin, and its answer must lie
// between the CPU's for the object as it is and grown by two. Both margins are far above any legal rounding.

/** Of the sizes of the terms that place a bound. */
const BOUND_MARGIN = 2 ** -14;
/** Of a rect's coordinates and of a depth: 64 roundings. */
const SCREEN_MARGIN = 2 ** -18;

export const CULLED = -1;

/** A box is six numbers, and a sphere four. */
export type Bounds = number[];

/** What `GpuCuller` does, by the 64-bit twins. */
export class CpuCuller {
  constructor(
    private readonly viewpoint: Viewpoint,
    private readonly options: CullFrame['options'],
  ) {}

  grown(bounds: Bounds, margins: number): Bounds {
    const reach = vec3.length(this.viewpoint.camera.eye) + this.distanceTo(bounds) + 1;
    const margin = (size: number): number => margins * BOUND_MARGIN * (Math.abs(size) + reach);
    if (bounds.length === 4) return [...bounds.slice(0, 3), bounds[3] + margin(2 * bounds[3])];
    return bounds.map((bound, i) => bound + (i < 3 ? -1 : 1) * margin(bound));
  }

  nearestDepth(bounds: Bounds): number {
    const { vp, depthRange } = this.viewpoint;
    if (bounds.length === 4) return twins.sphereNearestDepth(bounds.slice(0, 3), bounds[3], vp, depthRange);
    return twins.boxNearestDepth(bounds.slice(0, 3), bounds.slice(3), vp, depthRange);
  }

  /** The level of detail, or `CULLED`. A `lean` of 1 rounds toward keeping the object, and -1 toward culling it. */
  levelOf(object: Bounds, pyramid: twins.Texture, lean: -1 | 0 | 1): number {
    const { vp, planes, depthRange, camera } = this.viewpoint;
    const { znear, viewport, minPixels, lodPixels } = this.options;
    const bounds = this.grown(object, 1 + lean);
    const [first, second, isSphere] = [bounds.slice(0, 3), bounds.slice(3), bounds.length === 4];
    if (!(isSphere ? twins.sphereInFrustum(first, second[0], planes) : twins.boxInFrustum(first, second, planes))) {
      return CULLED;
    }
    const exact = [0, 0, 0, 0];
    const projected = isSphere
      ? twins.projectSphereMatrix(first, second[0], znear, vp, exact)
      : twins.projectBoxNaive(first, second, znear, vp, exact);
    if (!projected) return 0;
    const rect = exact.map((side, i) => side + lean * (i < 2 ? -1 : 1) * SCREEN_MARGIN * (1 + Math.abs(side)));
    if (twins.rectIsSmall(rect, viewport, minPixels)) return CULLED;

    // Near the eye, a depth is a difference of large terms.
    const cancelling = 1 + vec3.length(camera.eye) / Math.max(this.distanceTo(object), camera.lens.znear);
    const towardEye = depthRange === DepthRange.Reversed ? 1 : -1;
    const depth = this.nearestDepth(bounds) + lean * towardEye * SCREEN_MARGIN * cancelling;
    if (twins.rectOccluded(rect, depth, pyramid, depthRange)) return CULLED;
    return twins.rectLod(rect, viewport, lodPixels);
  }

  private distanceTo(bounds: Bounds): number {
    const { eye } = this.viewpoint.camera;
    if (bounds.length === 4) return Math.max(vec3.distance(eye, bounds) - bounds[3], 0);
    return Math.hypot(...eye.map((at, axis) => Math.max(bounds[axis] - at, at - bounds[axis + 3], 0)));
  }
}
