import { vec3 } from 'gl-matrix';
import { aimCamera, WIDESCREEN } from '../../shared/cameras.js';
import type { Lens, SceneCamera, SceneObject, Vec3 } from '../../shared/scene.js';

export const STOPS = 8;
/** The share of corners left out at each end of an axis, so that a sky dome does not set the size of the walk. */
const OUTLIERS = 0.02;
/** Not a simple fraction of a circle, so that no two stops look along the same line. */
const TURN = 2.4;

/** The centre and half extent of where most of the objects are. */
export function findCore(objects: SceneObject[]): { centre: Vec3; extent: Vec3 } {
  const axes = [0, 1, 2].map(() => new Float64Array(2 * objects.length));
  const point: number[] = [];
  objects.forEach(({ min, max, world }, i) => {
    [min, max].forEach((corner, side) => {
      vec3.transformMat4(point, corner, world);
      for (let axis = 0; axis < 3; axis++) axes[axis][2 * i + side] = point[axis];
    });
  });
  const skipped = Math.floor(OUTLIERS * 2 * objects.length);
  const ranges = axes.map((values) => [values.sort()[skipped], values[values.length - 1 - skipped]]);
  return {
    centre: ranges.map(([low, high]) => (low + high) / 2) as Vec3,
    extent: ranges.map(([low, high]) => (high - low) / 2) as Vec3,
  };
}

/** Cameras on a spiral that starts above and outside the scene, and comes down to walk among its objects. */
export function walkThrough(objects: SceneObject[]): SceneCamera[] {
  const { centre, extent } = findCore(objects);
  // A scene smaller than the spacing of 32-bit floats where it stands is viewed from further off.
  const radius = Math.max(Math.hypot(...extent), 1e-4 * Math.hypot(...centre)) || 1;
  const lens: Lens = {
    type: 'perspective',
    yfov: Math.PI / 3,
    aspect: WIDESCREEN,
    znear: radius / 500,
    zfar: 4 * radius,
  };
  const across = [extent[0], extent[2]].map((half) => Math.max(half, radius / 4));

  const overview: Vec3 = [1.2 * radius, radius, 1.5 * radius];
  const cameras = [
    aimCamera('walk 1', lens, vec3.add([], centre, overview) as Vec3, vec3.negate([], overview) as Vec3),
  ];
  for (let stop = 1; stop < STOPS; stop++) {
    const angle = stop * TURN;
    const reach = 1.1 * (1 - stop / STOPS);
    const height = extent[1] * (0.5 - (1.2 * stop) / STOPS);
    const offset = [reach * across[0] * Math.cos(angle), height, reach * across[1] * Math.sin(angle)];
    const heading = angle + Math.PI + (stop % 2 ? 0.5 : -0.3);
    const forward: Vec3 = [Math.cos(heading), stop % 3 ? -0.1 : 0.15, Math.sin(heading)];
    cameras.push(aimCamera(`walk ${stop + 1}`, lens, vec3.add([], centre, offset) as Vec3, forward));
  }
  return cameras;
}
