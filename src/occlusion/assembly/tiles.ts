import { blocks, columns, hasPixels, hasSteps, pixels, tiles } from './arrays';

/** The tiles, blocks, owners and hasPixels lie side by side. */
export function clear(): void {
  memory.fill(tiles, 0, hasSteps - tiles);
}

/** The least of 16 depths, in every lane. Depths are never negative, so their bits sort as integers. */
// @inline
function farthestOf(a: v128, b: v128, c: v128, d: v128): v128 {
  const four = i32x4.min_s(i32x4.min_s(a, b), i32x4.min_s(c, d));
  const two = i32x4.min_s(four, i32x4.shuffle(four, four, 2, 3, 0, 1));
  return i32x4.min_s(two, i32x4.shuffle(two, two, 1, 0, 3, 2));
}

/** Brings some pixels of a tile at least as near as `depth`. There is a mask for each column, with a lane for each row. */
// @inline
export function coverPixels(tile: i32, depth: v128, maskA: v128, maskB: v128, maskC: v128, maskD: v128): void {
  const at = pixels + (tile << 6);
  const inUse = i32x4.splat(-i32(load<u8>(hasPixels + tile)));
  const a = i32x4.max_s(v128.and(v128.load(at), inUse), v128.and(depth, maskA));
  const b = i32x4.max_s(v128.and(v128.load(at, 16), inUse), v128.and(depth, maskB));
  const c = i32x4.max_s(v128.and(v128.load(at, 32), inUse), v128.and(depth, maskC));
  const d = i32x4.max_s(v128.and(v128.load(at, 48), inUse), v128.and(depth, maskD));
  v128.store(at, a);
  v128.store(at, b, 16);
  v128.store(at, c, 32);
  v128.store(at, d, 48);
  store<u8>(hasPixels + tile, 1);
  const whole = tiles + (tile << 2);
  v128.store32_lane(whole, i32x4.max_s(v128.load32_zero(whole), farthestOf(a, b, c, d)), 0);
}

/** Gives each block over these tiles the farthest depth of its 16. */
export function updateBlocks(firstColumn: i32, endColumn: i32, firstRow: i32, endRow: i32): void {
  const stride = columns << 2;
  for (let row = firstRow & ~3; row < endRow; row += 4) {
    let from = tiles + row * stride + ((firstColumn & ~3) << 2);
    let to = blocks + (row >> 2) * columns + (firstColumn & ~3);
    for (let column = firstColumn & ~3; column < endColumn; column += 4) {
      const upper = from + 2 * stride;
      const depth = farthestOf(v128.load(from), v128.load(from + stride), v128.load(upper), v128.load(upper + stride));
      v128.store32_lane(to, depth, 0);
      from += 16;
      to += 4;
    }
  }
}
