import { mat4 } from 'gl-matrix';
import { DepthRange } from '../../../src/depthRange.js';
import { frustumPlanes } from '../../../src/generated/f64.js';
import { aimCamera, WIDESCREEN } from '../../shared/cameras.js';
import type { Contract } from '../../shared/plan.js';
import type { SceneCamera, SceneObject } from '../../shared/scene.js';

/** A camera under one depth range, with all that functions take from it. */
export interface Viewpoint {
  camera: SceneCamera;
  depthRange: number;
  projection: number[];
  vp: number[];
  planes: Float32Array;
}

/** One object seen by one camera. */
export interface ObjectView {
  viewpoint: Viewpoint;
  object: SceneObject;
  /** Of its sphere. If left out, the sphere goes through the corners of its box. */
  radius?: number;
  /** Whether its box is turned inside out, for the functions that take an empty one. */
  empty?: boolean;
  /** How far each of the box's six bounds is moved outward, for the functions that take a huge one. */
  stretch?: number[];
}

export const DEPTH_RANGES = [DepthRange.NegativeOneToOne, DepthRange.ZeroToOne, DepthRange.Reversed];

export function viewpointOf(camera: SceneCamera, depthRange: number): Viewpoint {
  const projection = [...camera.projection];
  if (depthRange !== DepthRange.NegativeOneToOne) {
    const slope = depthRange === DepthRange.Reversed ? -0.5 : 0.5;
    for (let z = 2; z < 16; z += 4) projection[z] = slope * projection[z] + 0.5 * projection[z + 1];
  }
  const vp = (mat4.multiply([], projection, camera.view) as number[]).map(Math.fround);
  const planes = new Float32Array(24);
  frustumPlanes(vp, depthRange, planes);
  return { camera, depthRange, projection, vp, planes };
}

/** The camera, with a perspective lens in place of an orthographic one if the function needs that. */
export function fitCamera(camera: SceneCamera, needs: Contract['camera']): SceneCamera {
  if (needs === 'any' || camera.lens.type === 'perspective') return camera;
  const { zfar } = camera.lens;
  const lens = { type: 'perspective', yfov: 1, aspect: WIDESCREEN, znear: zfar / 1000, zfar } as const;
  const { projection } = aimCamera(camera.name, lens, camera.eye, [0, 0, -1]);
  return { ...camera, lens, projection };
}
