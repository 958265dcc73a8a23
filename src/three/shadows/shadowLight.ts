import type { LightShadow, OrthographicCamera, PerspectiveCamera } from 'three';
import type { ShadowLight } from '../../scene/ShadowTest.js';

/** A lookup blends the texels whose centres are within one. The old soft filter reads two from the nearest centre. */
const TEXELS_BEYOND_RADIUS = 1.5;
/** A map has no coarser depth than this, out of a range of 1. */
const DEPTH_STEP = 2 ** -16;

/**
 * Reads how a shadow's settings spread it.
 * @param camera The one that draws the map, or this face or cascade of it.
 * @param keepsDepths Whether the value of a texel matters even where its caster is behind the receiver, as with VSM.
 */
export function shadowLightOf(
  shadow: LightShadow,
  camera: PerspectiveCamera | OrthographicCamera,
  keepsDepths: boolean,
): ShadowLight {
  const { mapSize, map, radius } = shadow;
  const { near, far } = camera;
  const [projection, world] = [camera.projectionMatrix.elements, camera.matrixWorld.elements];
  // Older releases keep the size that a map was made with. A cascade fills only a part of its tile.
  const tiles = shadow.getFrameExtents();
  const { z: filledX, w: filledY } = shadow.getViewport(0);
  const columns = filledX * Math.min(mapSize.x, (map?.width ?? Infinity) / tiles.x);
  const rows = filledY * Math.min(mapSize.y, (map?.height ?? Infinity) / tiles.y);
  const texel = Math.hypot(2 / projection[0], 2 / projection[5]) / Math.min(columns, rows);
  const blur = (Math.max(Math.abs(radius), 1) + TEXELS_BEYOND_RADIUS) * texel;
  const normalBias = Math.abs(shadow.normalBias);
  // Releases differ on which way a bias points under reversed depth.
  const bias = keepsDepths ? Infinity : Math.abs(shadow.bias) + DEPTH_STEP;
  const length = bias * Math.abs(far - near);

  if (projection[11] === 0) {
    const scale = Math.hypot(world[8], world[9], world[10]);
    return { source: [world[8] / scale, world[9] / scale, world[10] / scale, 0], blur, normalBias, lead: () => length };
  }
  // A map holds one over the distance, or the distance. A bias moves a logarithm less than the worse of those two.
  const lead = (nearest: number, farthest: number): number =>
    Math.max(1 - 1 / (1 + (length * farthest) / (far * near)), length / nearest);
  return { source: [world[12], world[13], world[14], 1], blur, normalBias, lead };
}
