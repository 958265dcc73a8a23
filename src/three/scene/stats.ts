/** What became of the scene's meshes, lines, points and sprites in the last picture. Mirrors and shadows are not counted. */
export interface SceneCullerStats {
  /** All of them. The next four add up to this. */
  objects: number;
  outsideFrustum: number;
  /** Under `minPixels`. */
  tooSmall: number;
  occluded: number;
  /** Handed to three.js, which still skips those that are not `visible`. */
  kept: number;
  /** Instances of instanced and batched meshes that were in the frustum, and hidden by occluders. */
  occludedInstances: number;
  /** How many occluders were used, and their triangles. Both are 0 while occlusion backs off. */
  occluders: number;
  occluderTriangles: number;
}

export function emptyStats(): SceneCullerStats {
  const dropped = { outsideFrustum: 0, tooSmall: 0, occluded: 0 };
  return { objects: 0, ...dropped, kept: 0, occludedInstances: 0, occluders: 0, occluderTriangles: 0 };
}
