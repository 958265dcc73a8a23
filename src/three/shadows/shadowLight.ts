import { type LightShadow, type PerspectiveCamera, VSMShadowMap } from 'three';
import type { ShadowLight } from '../../scene/ShadowTest.js';

/** A lookup blends the texels whose centres are within one of it, and a GPU snaps vertices to a fraction of a texel. */
const TEXELS_BEYOND_RADIUS = 1.125;
/** three.js's `PCFSoftShadowMap`, which it is about to drop. */
const PCF_SOFT = 2;
/** A map has no coarser depth than this, out of a range of 1. */
const DEPTH_STEP = 2 ** -16;

/**
 * Reads how a shadow's settings spread it.
 * @param camera The one that draws the map, or this face or cascade of it.
 * @param settings The renderer's `shadowMap`.
 */
export function shadowLightOf(
  shadow: LightShadow,
  { near, far, projectionMatrix, matrixWorld }: PerspectiveCamera,
  { type, transmitted }: { type: number; transmitted?: boolean },
): ShadowLight {
  const { mapSize, map } = shadow;
  const [projection, world] = [projectionMatrix.elements, matrixWorld.elements];
  // VSM's blur is one more lookup. The soft filter of older releases has a radius of its own.
  const radius = Math.max(Math.abs(shadow.radius) + (type === VSMShadowMap ? 1 : 0), type === PCF_SOFT ? 2 : 0);
  // Older releases keep the size that a map was made with. A cascade fills only a part of its tile.
  const [tiles, filled] = [shadow.getFrameExtents(), shadow.getViewport(0)];
  const columns = filled.z * Math.min(mapSize.x, (map?.width ?? Infinity) / tiles.x);
  const rows = filled.w * Math.min(mapSize.y, (map?.height ?? Infinity) / tiles.y);
  const share = (radius + TEXELS_BEYOND_RADIUS) / Math.min(columns, rows);
  const [across, up] = [(2 * share) / projection[0], (2 * share) / projection[5]];
  const normalBias = Math.abs(shadow.normalBias);
  // With these two, a texel's value matters even where its caster is behind the receiver. Releases differ on which way a
  // bias points under reversed depth.
  const bias = type === VSMShadowMap || transmitted ? Infinity : Math.abs(shadow.bias) + DEPTH_STEP;
  const length = bias * Math.abs(far - near);

  if (projection[11] === 0) {
    const scale = Math.hypot(world[8], world[9], world[10]);
    const source = [world[8] / scale, world[9] / scale, world[10] / scale, 0];
    const blur = [0, 1, 2].map((k) => Math.abs(across * world[k]) + Math.abs(up * world[4 + k]));
    return { source, blur, normalBias, lead: () => length };
  }
  // A map holds one over the distance, or the distance. A bias moves a logarithm less than the worse of those two.
  const lead = (nearest: number, farthest: number): number =>
    Math.max(1 - 1 / (1 + (length * farthest) / (far * near)), length / nearest);
  return { source: [world[12], world[13], world[14], 1], blur: [Math.hypot(across, up)], normalBias, lead };
}
