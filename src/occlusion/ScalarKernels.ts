import { ck_boxFootprint, ck_sphereFootprint } from '../generated/private32.js';
import { DepthPlane, Footprint, ITEM_SECOND, Lens } from './layout.js';
import { indexInQuads, type PixelKernels, type Raster } from './Raster.js';

const { fround, max, min } = Math;
const WHOLE_TILE = 0xffff;

/** The JavaScript back end, and the reference for the SIMD one. It rounds as that does, so both give the same bits. */
export class ScalarKernels implements PixelKernels {
  private readonly size: Float32Array;
  private readonly origin: Float32Array;
  private readonly low = new Float32Array(3);
  private readonly high = new Float32Array(3);
  private readonly rect = new Float32Array(4);
  /** For each of a tile's four rows of pixels: the span of a polygon, and the winding number of the outlines. */
  private readonly starts = new Int32Array(4);
  private readonly ends = new Int32Array(4);
  private readonly windings = new Int32Array(4);
  /** The depth that `cover` writes. As an argument it would be allocated. */
  private depth = 0.5;

  constructor(private readonly raster: Raster) {
    this.size = raster.camera.subarray(Lens.Size, Lens.Origin);
    this.origin = raster.camera.subarray(Lens.Origin, Lens.Words);
  }

  clear(): void {
    const { tiles, owners, hasPixels } = this.raster;
    tiles.fill(0);
    owners.fill(0);
    hasPixels.fill(0);
  }

  fillPolygon(lefts: number, rights: number, planes: number, firstRow: number, endRow: number, owner: number): number {
    const { raster, starts, ends } = this;
    let hidMore = 0;
    for (let row = firstRow; row < endRow; row++) {
      this.findSpans(lefts, rights, row);
      const endX = max(ends[0], ends[1], ends[2], ends[3]);
      for (let column = min(starts[0], starts[1], starts[2], starts[3]) >> 2; 4 * column < endX; column++) {
        const tile = row * raster.columns + column;
        this.findDepth(planes, column, row);
        if (!(this.depth > raster.tiles[tile])) continue;
        let mask = 0;
        for (let y = 0; y < 4; y++) {
          const from = min(max(starts[y] - 4 * column, 0), 4);
          const to = min(max(ends[y] - 4 * column, 0), 4);
          if (from < to) mask |= (((1 << (4 * to)) - (1 << (4 * from))) & 0x1111) << y;
        }
        this.cover(tile, mask);
        raster.owners[tile] = owner;
        hidMore = 1;
      }
    }
    return hidMore;
  }

  private findSpans(lefts: number, rights: number, row: number): void {
    const { leftEdges, rightEdges, columns } = this.raster;
    for (let lane = 0; lane < 4; lane++) {
      const y = 4 * row + lane;
      let start = 0;
      let end = 4 * columns;
      for (let i = 0; i < 2 * lefts; i += 2) start = max(start, fround(fround(leftEdges[i] * y) + leftEdges[i + 1]));
      for (let i = 0; i < 2 * rights; i += 2) end = min(end, fround(fround(rightEdges[i] * y) + rightEdges[i + 1]));
      const isEmpty = !(Math.ceil(start) < Math.floor(end));
      this.starts[lane] = isEmpty ? 4 * columns : Math.ceil(start);
      this.ends[lane] = isEmpty ? 0 : Math.floor(end);
    }
  }

  private findDepth(count: number, column: number, row: number): void {
    const { planes } = this.raster;
    let depth = 1;
    for (let i = 0; i < DepthPlane.Words * count; i += DepthPlane.Words) {
      const onPlane = fround(
        fround(planes[i + DepthPlane.A] * column) +
          fround(fround(planes[i + DepthPlane.B] * row) + planes[i + DepthPlane.C]),
      );
      depth = min(depth, max(onPlane, planes[i + DepthPlane.Least]));
    }
    this.depth = depth;
  }

  /** Brings the pixels of `mask`, which has a bit for each, at least as near as `depth`. */
  private cover(tile: number, mask: number): void {
    const { tiles, pixels, hasPixels } = this.raster;
    if (mask === WHOLE_TILE) {
      tiles[tile] = this.depth;
      return;
    }
    let farthest = 1;
    for (let i = 0; i < 16; i++) {
      const depth = max(hasPixels[tile] ? pixels[16 * tile + i] : 0, (mask >> i) & 1 ? this.depth : 0);
      pixels[16 * tile + i] = depth;
      farthest = min(farthest, depth);
    }
    hasPixels[tile] = 1;
    tiles[tile] = max(tiles[tile], farthest);
  }

  fillOutlines(planes: number, firstColumn: number, endColumn: number, firstRow: number, endRow: number): void {
    const { windings } = this;
    const { tiles, steps, hasSteps, columns } = this.raster;
    for (let row = firstRow; row < endRow; row++) {
      windings.fill(0);
      for (let tile = row * columns + firstColumn; tile < row * columns + endColumn; tile++) {
        let mask = 0;
        if (hasSteps[tile]) {
          for (let i = 0; i < 16; i++) {
            windings[i & 3] += steps[16 * tile + i];
            if (windings[i & 3] > 0) mask |= 1 << i;
          }
        } else for (let y = 0; y < 4; y++) if (windings[y] > 0) mask |= 0x1111 << y;
        if (!mask) continue;
        this.findDepth(planes, tile - row * columns, row);
        if (this.depth > tiles[tile]) this.cover(tile, mask);
      }
    }
  }

  clearOutlines(firstColumn: number, endColumn: number, firstRow: number, endRow: number): void {
    const { steps, hasSteps, columns } = this.raster;
    for (let row = firstRow; row < endRow; row++) {
      for (let tile = row * columns + firstColumn; tile < row * columns + endColumn; tile++) {
        if (hasSteps[tile]) steps.fill(0, 16 * tile, 16 * tile + 16);
        hasSteps[tile] = 0;
      }
    }
  }

  project(floats: number, count: number): void {
    const { low, high, rect, size, origin } = this;
    const { items, camera, footprintPixels, footprintDepths } = this.raster;
    for (let item = 0; item < count; item++) {
      const from = indexInQuads(item, floats);
      const to = indexInQuads(item, Footprint.Words);
      for (let axis = 0; axis < 3; axis++) low[axis] = items[from + 4 * axis];
      if (floats === 4)
        footprintDepths[to + Footprint.Depth] = ck_sphereFootprint(
          low,
          items[from + ITEM_SECOND],
          origin,
          camera,
          size,
          rect,
        );
      else {
        for (let axis = 0; axis < 3; axis++) high[axis] = items[from + ITEM_SECOND + 4 * axis];
        footprintDepths[to + Footprint.Depth] = ck_boxFootprint(low, high, origin, camera, size, rect);
      }
      for (let side = 0; side < 4; side++) footprintPixels[to + 4 * side] = rect[side];
    }
  }

  isVisible(item: number): number {
    const { footprintPixels, footprintDepths, tiles, columns } = this.raster;
    const at = indexInQuads(item, Footprint.Words);
    const depth = footprintDepths[at + Footprint.Depth];
    const left = footprintPixels[at + Footprint.Left];
    const bottom = footprintPixels[at + Footprint.Bottom];
    const right = footprintPixels[at + Footprint.Right];
    const top = footprintPixels[at + Footprint.Top];
    if (!(depth < 1) || left > right || bottom > top) return 1;
    for (let row = bottom >> 2; row <= top >> 2; row++) {
      for (let column = left >> 2; column <= right >> 2; column++) {
        if (tiles[row * columns + column] > depth) continue;
        for (let x = max(left, 4 * column); x <= min(right, 4 * column + 3); x++) {
          for (let y = max(bottom, 4 * row); y <= min(top, 4 * row + 3); y++) {
            if (this.raster.depthAt(x, y) <= depth) return 1;
          }
        }
      }
    }
    return 0;
  }

  test(count: number): void {
    for (let item = 0; item < count; item++) this.raster.verdicts[item] = this.isVisible(item);
  }
}
