import { mat4, vec3 } from 'gl-matrix';
import { DepthRange, projectBoxClipped, tileRange } from '../../src/index.js';
import type { Sighting } from './sightings.js';

export interface Picture {
  /** As a depth buffer stores them. */
  depths: Float32Array;
  /** Those that show in at least one pixel. */
  shown: Set<Sighting | undefined>;
}

/** What one camera sees if each object is its own box, solid. A box that holds the eye shows nothing, as when drawn. */
export function rayCast(sightings: Sighting[], width: number, height: number): Picture {
  const depths = new Float32Array(width * height).fill(1);
  const owners = Array<Sighting | undefined>(width * height);
  for (const sighting of sightings) {
    const { object, camera, znear, P00, P11 } = sighting;
    const toObject = mat4.invert([], mat4.multiply([], camera.view, object.world));
    if (!toObject) continue;
    const eye = vec3.transformMat4([], [0, 0, 0], toObject);
    const rect = projectBoxClipped(sighting.min, sighting.max, sighting.vp, DepthRange.NegativeOneToOne);
    const pixels = tileRange(rect, [width, height], [1, 1]);

    for (let y = pixels[1]; y <= pixels[3]; y++) {
      for (let x = pixels[0]; x <= pixels[2]; x++) {
        // The ray is (u, v, -1) * t in view space, so t is the distance along the view.
        const u = (((x + 0.5) / width) * 2 - 1) / P00;
        const v = (((y + 0.5) / height) * 2 - 1) / P11;
        let enter = -Infinity;
        let leave = Infinity;
        for (let axis = 0; axis < 3; axis++) {
          const step = toObject[axis] * u + toObject[4 + axis] * v - toObject[8 + axis];
          const atMin = (object.min[axis] - eye[axis]) / step;
          const atMax = (object.max[axis] - eye[axis]) / step;
          enter = Math.max(enter, Math.min(atMin, atMax));
          leave = Math.min(leave, Math.max(atMin, atMax));
        }
        const depth = (camera.projection[14] / enter - camera.projection[10]) / 2 + 0.5;
        if (enter >= znear && enter <= leave && depth < depths[y * width + x]) {
          depths[y * width + x] = depth;
          owners[y * width + x] = sighting;
        }
      }
    }
  }
  return { depths, shown: new Set(owners) };
}
