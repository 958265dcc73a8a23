import type { BackoffRule } from './Backoff.js';
import type { CulledPass } from './CulledPass.js';

export const OCCLUSION_BACKOFF: BackoffRule = { misses: 3, firstRest: 4, longestRest: 32 };

/** Occlusion pays when it hides this share of the draws, or of the triangles, that it was asked about. */
const LEAST_SHARE = 0.1;
/** They must also outweigh the occluders, as drawing one of those costs several draw calls. */
const DRAWS_FOR_AN_OCCLUDER = 8;
const TRIANGLES_FOR_ONE_OF_AN_OCCLUDER = 50;

export function occlusionPays({ stats, tested, hiddenTriangles }: CulledPass): boolean {
  const leastDraws = Math.max(LEAST_SHARE * tested.draws, DRAWS_FOR_AN_OCCLUDER * stats.occluders);
  const leastTriangles = Math.max(
    LEAST_SHARE * tested.triangles,
    TRIANGLES_FOR_ONE_OF_AN_OCCLUDER * stats.occluderTriangles,
  );
  return stats.occluded > leastDraws || hiddenTriangles > leastTriangles;
}
