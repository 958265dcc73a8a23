import { checkDepthRange } from './checks.js';
import type { DepthPyramid } from './DepthPyramid.js';

export const MAX_LOD_PIXELS = 8;

export interface CullOptions {
  /** World to clip space, columns first. */
  viewProjection: ArrayLike<number>;
  /** The distance to the near plane; 0 for an orthographic camera. */
  znear: number;
  /** A `DepthRange`. If left out, the pyramid's, or else WebGL's -1..1. */
  depthRange?: number;
  /** Culls what is hidden behind its depths. One that has not been built hides nothing. */
  pyramid?: DepthPyramid;
  /** Culls objects whose rect is smaller than this many pixels on its longer side. */
  minPixels?: number;
  /** Up to 8 sizes in pixels, descending. An object's level of detail is the number of them that its size is below. */
  lodPixels?: ArrayLike<number>;
  /** The width and height that pixels are measured in. The drawing buffer's, if left out. */
  viewport?: ArrayLike<number>;
  /**
   * Two-phase occlusion culling. `'first'` keeps only what the last frame found visible. Draw that and build the
   * pyramid; then `'second'` keeps what is visible and has not been drawn yet.
   */
  phase?: 'first' | 'second';
}

const WHERE = 'GpuCuller.cull';

/** Checks the options, and fills in those left out. */
export function completeOptions(gl: WebGL2RenderingContext, options: CullOptions) {
  const { viewProjection, znear, pyramid, minPixels = 0, lodPixels = [], phase } = options ?? {};
  const { depthRange = pyramid?.depthRange ?? 0 } = options ?? {};
  // A canvas that is not shown may have no pixels.
  const { viewport = [gl.drawingBufferWidth || 1, gl.drawingBufferHeight || 1] } = options ?? {};

  demand(
    viewProjection?.length === 16 && Array.from(viewProjection).every(Number.isFinite),
    'viewProjection must be 16 finite numbers',
  );
  demand(Number.isFinite(znear) && znear >= 0, `znear must be a distance, 0 or more, got ${znear}`);
  checkDepthRange(WHERE, depthRange);
  demand(!pyramid || pyramid.gl === gl, 'pyramid must be a DepthPyramid of the same context');
  demand(
    !pyramid || pyramid.depthRange === depthRange,
    `depthRange is ${depthRange}, but the pyramid's is ${pyramid?.depthRange}`,
  );
  demand(minPixels >= 0, `minPixels must be 0 or more, got ${minPixels}`);
  demand(
    lodPixels.length <= MAX_LOD_PIXELS &&
      Array.from(lodPixels).every((size, i) => size >= 0 && !(size > lodPixels[i - 1])),
    `lodPixels must be at most ${MAX_LOD_PIXELS} sizes, in descending order`,
  );
  demand(viewport.length === 2 && viewport[0] > 0 && viewport[1] > 0, 'viewport must be a positive width and height');
  demand(!phase || phase === 'first' || phase === 'second', `phase must be 'first' or 'second', got ${phase}`);

  // In the first phase the pyramid is still last frame's.
  const occluders = phase === 'first' ? null : (pyramid?.texture ?? null);
  return { viewProjection, znear, depthRange, occluders, minPixels, lodPixels, viewport, phase };
}

function demand(condition: boolean, message: string): void {
  if (!condition) throw new RangeError(`${WHERE}: ${message}`);
}
