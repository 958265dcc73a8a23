import { ck_boxFootprint_at, ck_sphereFootprint_at } from '../../generated/assembly/lanes';
import { CAMERA, FOOTPRINTS, Footprint, ITEM_SECOND, ITEMS, Lens, VERDICTS } from '../layout';
import { blocks, columns, hasPixels, pixels, tiles } from './arrays';

/** The staged camera, with a vector for each float. */
const LANES = memory.data(16 * Lens.Words, 16);
const VP = LANES + 16 * Lens.Vp;
const SIZE = LANES + 16 * Lens.Size;
const ORIGIN = LANES + 16 * Lens.Origin;

export function project(floats: i32, count: i32): void {
  for (let i = 0; i < Lens.Words; i++) v128.store(LANES + 16 * i, v128.load32_splat(CAMERA + 4 * i));
  for (let item = 0; item < count; item += 4) {
    const quad = ITEMS + item * floats * 4;
    const second = quad + 4 * ITEM_SECOND;
    const to = FOOTPRINTS + item * 4 * Footprint.Words;
    if (floats === 4) v128.store(to, ck_sphereFootprint_at(quad, second, ORIGIN, VP, SIZE, to), 4 * Footprint.Depth);
    else v128.store(to, ck_boxFootprint_at(quad, second, ORIGIN, VP, SIZE, to), 4 * Footprint.Depth);
    for (let side = to; side < to + 4 * Footprint.Depth; side += 16)
      v128.store(side, i32x4.trunc_sat_f32x4_s(v128.load(side)));
  }
}

/** A bit for each of four depths that fails to hide `depth`. */
// @inline
function openings(address: usize, depth: v128): i32 {
  return i32x4.bitmask(f32x4.le(v128.load(address), depth));
}

/** Of four bits that stand for the places from `start` on, those from `first` to `last`. */
// @inline
function bitsBetween(first: i32, last: i32, start: i32): i32 {
  return (2 << min(last - start, 3)) - (1 << max(first - start, 0));
}

/** Whether a rect of pixels shows through the block whose first tile is at `firstColumn` and `firstRow`. */
// @inline
function showsInBlock(
  firstColumn: i32,
  firstRow: i32,
  left: i32,
  bottom: i32,
  right: i32,
  top: i32,
  depth: v128,
): bool {
  const touched = bitsBetween(left >> 2, right >> 2, firstColumn);
  for (let row = max(firstRow, bottom >> 2), lastRow = min(firstRow + 3, top >> 2); row <= lastRow; row++) {
    const firstTile = row * columns + firstColumn;
    for (let open = openings(tiles + (firstTile << 2), depth) & touched; open; open &= open - 1) {
      const tile = firstTile + ctz(open);
      if (!load<u8>(hasPixels + tile)) return true;
      const x = (firstColumn + ctz(open)) << 2;
      const touchedRows = bitsBetween(bottom, top, row << 2);
      for (let i = max(left - x, 0), last = min(right - x, 3); i <= last; i++) {
        if (openings(pixels + (tile << 6) + (i << 4), depth) & touchedRows) return true;
      }
    }
  }
  return false;
}

/** Looks at four blocks at a time, and only where they fail to hide at their tiles, and then at those tiles' pixels. */
export function isVisible(item: i32): i32 {
  const at = FOOTPRINTS + (item >> 2) * 16 * Footprint.Words + (item & 3) * 4;
  const left = load<i32>(at, 4 * Footprint.Left);
  const bottom = load<i32>(at, 4 * Footprint.Bottom);
  const right = load<i32>(at, 4 * Footprint.Right);
  const top = load<i32>(at, 4 * Footprint.Top);
  if (!(load<f32>(at, 4 * Footprint.Depth) < 1) || ((right - left) | (top - bottom)) < 0) return 1;
  const depth = v128.load32_splat(at, 4 * Footprint.Depth);
  for (let row = bottom >> 4; row <= top >> 4; row++) {
    for (let column = left >> 4; column <= right >> 4; column += 4) {
      const touched = (2 << min((right >> 4) - column, 3)) - 1;
      for (let open = openings(blocks + row * columns + (column << 2), depth) & touched; open; open &= open - 1) {
        if (showsInBlock((column + ctz(open)) << 2, row << 2, left, bottom, right, top, depth)) return 1;
      }
    }
  }
  return 0;
}

/** The depths of the blocks at four offsets. */
// @inline
function gatherBlocks(offsets: v128): v128 {
  const a = v128.load32_zero(blocks + i32x4.extract_lane(offsets, 0));
  const b = v128.load32_lane(blocks + i32x4.extract_lane(offsets, 1), a, 1);
  const c = v128.load32_lane(blocks + i32x4.extract_lane(offsets, 2), b, 2);
  return v128.load32_lane(blocks + i32x4.extract_lane(offsets, 3), c, 3);
}

/**
 * A bit for each item of a quad that touches at most 2 by 2 blocks, and is hidden by them. That settles most items,
 * with no branch to predict. Any footprint's corners are in the buffer, even one of NaN, which became 0.
 */
// @inline
function hiddenByBlocks(quad: usize): i32 {
  const left = i32x4.shr_s(v128.load(quad, 4 * Footprint.Left), 4);
  const bottom = i32x4.shr_s(v128.load(quad, 4 * Footprint.Bottom), 4);
  const right = i32x4.shr_s(v128.load(quad, 4 * Footprint.Right), 4);
  const top = i32x4.shr_s(v128.load(quad, 4 * Footprint.Top), 4);
  const extra = v128.or(i32x4.sub(right, left), i32x4.sub(top, bottom));
  const isSmall = i32x4.eq(i32x4.shr_u(extra, 1), i32x4.splat(0));
  const lower = i32x4.mul(bottom, i32x4.splat(columns));
  const upper = i32x4.mul(top, i32x4.splat(columns));
  const first = i32x4.shl(left, 2);
  const last = i32x4.shl(right, 2);
  const below = i32x4.min_s(gatherBlocks(i32x4.add(lower, first)), gatherBlocks(i32x4.add(lower, last)));
  const above = i32x4.min_s(gatherBlocks(i32x4.add(upper, first)), gatherBlocks(i32x4.add(upper, last)));
  return i32x4.bitmask(v128.and(isSmall, f32x4.gt(i32x4.min_s(below, above), v128.load(quad, 4 * Footprint.Depth))));
}

export function test(count: i32): void {
  for (let item = 0; item < count; item += 4) {
    store<u32>(VERDICTS + item, 0);
    for (let open = ~hiddenByBlocks(FOOTPRINTS + item * 4 * Footprint.Words) & 15; open; open &= open - 1) {
      if (item + ctz(open) < count) store<u8>(VERDICTS + item + ctz(open), isVisible(item + ctz(open)));
    }
  }
}
