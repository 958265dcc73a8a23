import { viewProjection } from '../../harness/shared/cameras.js';
import type { Scene, SceneCamera, SceneObject } from '../../harness/shared/scene.js';
import { DepthRange, frustumPlanes, transformAabb, transformSphere } from '../../src/index.js';

/** One object of a scene before one perspective camera, with its bounds in world space. */
export interface Sighting {
  object: SceneObject;
  min: number[];
  max: number[];
  /** Centre and radius of the sphere around the object's own box. */
  sphere: number[];
  camera: SceneCamera;
  vp: number[];
  planes: number[];
  znear: number;
  P00: number;
  P11: number;
}

function worldBounds(object: SceneObject): Pick<Sighting, 'object' | 'min' | 'max' | 'sphere'> {
  const [min, max]: number[][] = [[], []];
  transformAabb(object.min, object.max, object.world, min, max);
  const centre = object.min.map((low, k) => (low + object.max[k]) / 2);
  const radius = Math.hypot(...object.max.map((high, k) => high - centre[k]));
  return { object, min, max, sphere: Array.from(transformSphere(centre, radius, object.world)) };
}

export function sightingsOf({ objects, cameras }: Scene): Sighting[] {
  const placed = objects.map(worldBounds);
  return cameras
    .filter(({ lens }) => lens.type === 'perspective')
    .flatMap((camera) => {
      const [vp, planes]: number[][] = [viewProjection(camera), []];
      frustumPlanes(vp, DepthRange.NegativeOneToOne, planes);
      const lens = { znear: camera.lens.znear, P00: camera.projection[0], P11: camera.projection[5] };
      return placed.map((bounds) => ({ ...bounds, camera, vp, planes, ...lens }));
    });
}
