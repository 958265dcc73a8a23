import { Occluder } from '../occlusion/index.js';
import type { Surface } from './DrawRecord.js';

/** Null for a surface that cannot be read. */
const occluders = /* @__PURE__ */ new WeakMap<Surface, Occluder | null>();

export const hasOccluder = (surface: Surface): boolean => occluders.has(surface);

export function occluderOf(surface: Surface): Occluder | null {
  let occluder = occluders.get(surface);
  if (occluder === undefined) {
    const { triangles, doubleSided } = surface;
    const corners = new Float32Array(9 * triangles);
    occluder = surface.read(0, triangles, corners) ? new Occluder(corners, null, { doubleSided }) : null;
    occluders.set(surface, occluder);
  }
  return occluder;
}
