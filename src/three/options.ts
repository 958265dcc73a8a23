import type { Box3, BufferGeometry, Material } from 'three';

export interface DetailLevel {
  /** Drawn for instances whose longer side on screen is under this many pixels. */
  below: number;
  geometry: BufferGeometry;
  /** The mesh's own if left out. */
  material?: Material | Material[];
}

export interface InstanceCullerOptions {
  /** Up to 8 simpler stand-ins for the mesh's geometry, from the largest on screen to the smallest. */
  levels?: readonly DetailLevel[];
  /** Instances whose longer side on screen is under this many pixels are not drawn. They still cast shadows. */
  minPixels?: number;
  /** What one instance can fill, in its geometry's space. Needed when a shader moves vertices out of that geometry's box. */
  bounds?: Box3;
}

const MOST_LEVELS = 8;

export function checkOptions({ levels = [], minPixels = 0, bounds }: InstanceCullerOptions): void {
  if (!(Number.isFinite(minPixels) && minPixels >= 0)) {
    throw new RangeError(`InstanceCuller: minPixels must be 0 or more, not ${minPixels}.`);
  }
  if (bounds !== undefined && !bounds?.isBox3) throw new TypeError('InstanceCuller: bounds must be a Box3.');
  if (levels.length > MOST_LEVELS) {
    throw new RangeError(`InstanceCuller: there may be ${MOST_LEVELS} levels at most, not ${levels.length}.`);
  }

  let previous = Number.POSITIVE_INFINITY;
  for (const [index, { geometry, below }] of levels.entries()) {
    const level = `InstanceCuller: levels[${index}]`;
    if (!geometry?.isBufferGeometry) throw new TypeError(`${level}.geometry must be a BufferGeometry.`);
    if (!(Number.isFinite(below) && below > 0)) {
      throw new RangeError(`${level}.below must be a size in pixels, above 0, not ${below}.`);
    }
    if (below >= previous) {
      throw new RangeError(`${level}.below is ${below}, after ${previous}. List levels from largest to smallest.`);
    }
    previous = below;
  }
}
