// The size of the buffer in tiles, and the addresses of the arrays that ../Raster.ts describes.
import { ADDRESSES } from '../layout';

export let columns: i32 = 0;
export let rows: i32 = 0;
export let tiles: usize = 0;
export let blocks: usize = 0;
export let owners: usize = 0;
export let hasPixels: usize = 0;
export let hasSteps: usize = 0;
export let pixels: usize = 0;
export let steps: usize = 0;
export let positions: usize = 0;
export let faces: usize = 0;
export let edges: usize = 0;
export let clip: usize = 0;
export let screen: usize = 0;
export let vertexDepths: usize = 0;
export let outcodes: usize = 0;
export let faceDepths: usize = 0;
export let layers: usize = 0;
export let links: usize = 0;
export let standouts: usize = 0;

/** Reads them from where the Raster has put them, in this order. */
export function place(columnCount: i32, rowCount: i32): void {
  columns = columnCount;
  rows = rowCount;
  tiles = load<usize>(ADDRESSES, 0);
  blocks = load<usize>(ADDRESSES, 4);
  owners = load<usize>(ADDRESSES, 8);
  hasPixels = load<usize>(ADDRESSES, 12);
  hasSteps = load<usize>(ADDRESSES, 16);
  pixels = load<usize>(ADDRESSES, 20);
  steps = load<usize>(ADDRESSES, 24);
  positions = load<usize>(ADDRESSES, 28);
  faces = load<usize>(ADDRESSES, 32);
  edges = load<usize>(ADDRESSES, 36);
  clip = load<usize>(ADDRESSES, 40);
  screen = load<usize>(ADDRESSES, 44);
  vertexDepths = load<usize>(ADDRESSES, 48);
  outcodes = load<usize>(ADDRESSES, 52);
  faceDepths = load<usize>(ADDRESSES, 56);
  layers = load<usize>(ADDRESSES, 60);
  links = load<usize>(ADDRESSES, 64);
  standouts = load<usize>(ADDRESSES, 68);
}
