import type { Raster } from './Raster.js';

/** The greys of the nearest and the farthest thing drawn. Black is left for where nothing is. */
const NEAREST_GREY = 255;
const FARTHEST_GREY = 48;

/** Writes RGBA, top row first. The greys span the logarithms of the depths in the buffer, so any scene shows well. */
export function paintDepths(raster: Raster, rgba: Uint8ClampedArray | Uint8Array): void {
  const { width, height } = raster;
  let nearest = 0;
  let farthest = 1;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const depth = raster.depthAt(x, y);
      nearest = Math.max(nearest, depth);
      if (depth > 0) farthest = Math.min(farthest, depth);
    }
  }
  const scale = nearest > farthest ? (NEAREST_GREY - FARTHEST_GREY) / Math.log(nearest / farthest) : 0;
  let lastDepth = 0;
  let grey = 0;
  for (let y = height - 1, at = 0; y >= 0; y--) {
    for (let x = 0; x < width; x++, at += 4) {
      const depth = raster.depthAt(x, y);
      if (depth !== lastDepth) grey = depth > 0 ? Math.round(NEAREST_GREY + scale * Math.log(depth / nearest)) : 0;
      lastDepth = depth;
      rgba[at] = rgba[at + 1] = rgba[at + 2] = grey;
      rgba[at + 3] = 255;
    }
  }
}
