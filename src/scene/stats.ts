/** What became of the scene's meshes, lines, points and sprites in one pass. */
export interface SceneCullerStats {
  /** All of them. The next four add up to this. */
  objects: number;
  /** Out of the camera's view. */
  outsideFrustum: number;
  /** Under `minPixels`. */
  tooSmall: number;
  /** Hidden behind other meshes. In a shadow pass, those whose shadow cannot be seen. */
  occluded: number;
  /** Left to three.js, which still skips those that are not `visible`. */
  kept: number;
  /** Instances of instanced and batched meshes that were in the frustum, and hidden by occluders. */
  occludedInstances: number;
  /** How many occluders were used. It is 0 while occlusion is off: `explain()` says why. */
  occluders: number;
  /** How many triangles they had. */
  occluderTriangles: number;
}

export function emptyStats(): SceneCullerStats {
  return {
    objects: 0,
    outsideFrustum: 0,
    tooSmall: 0,
    occluded: 0,
    kept: 0,
    occludedInstances: 0,
    occluders: 0,
    occluderTriangles: 0,
  };
}
