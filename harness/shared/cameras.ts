import { mat4, vec3 } from 'gl-matrix';
import type { Lens, SceneCamera, Vec3 } from './scene.js';

export const WIDESCREEN = 16 / 9;

function projectionOf(lens: Lens): number[] {
  if (lens.type === 'perspective') {
    return mat4.perspectiveNO([], lens.yfov, lens.aspect, lens.znear, lens.zfar ?? Infinity) as number[];
  }
  return mat4.orthoNO([], -lens.xmag, lens.xmag, -lens.ymag, lens.ymag, lens.znear, lens.zfar) as number[];
}

/** A camera at `eye` that looks along `forward`, which must not be parallel to `up`. */
export function aimCamera(name: string, lens: Lens, eye: Vec3, forward: Vec3, up: Vec3 = [0, 1, 0]): SceneCamera {
  // Turned at the origin and then moved, so that a distant eye costs the direction no precision.
  const rotation = mat4.lookAt([], [0, 0, 0], vec3.normalize([], forward), vec3.normalize([], up));
  const view = mat4.translate([], rotation, vec3.negate([], eye)) as number[];
  return { name, eye, view, projection: projectionOf(lens), lens };
}

/** World to clip space, for depth -1..1. */
export function viewProjection(camera: SceneCamera): number[] {
  return mat4.multiply([], camera.projection, camera.view) as number[];
}
