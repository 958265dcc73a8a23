import { DepthPlane, LEFT_EDGES, PLANES, RIGHT_EDGES } from '../layout';
import { columns, hasSteps, owners, steps, tiles } from './arrays';
import { coverPixels, updateBlocks } from './tiles';

/** Four tiles' depths, to be read one at a time. */
const DEPTHS = memory.data(16, 16);

/** Where each of four rows meets a staged edge. */
// @inline
function edgeAt(edge: usize, y: v128): v128 {
  return f32x4.add(f32x4.mul(v128.load32_splat(edge), y), v128.load32_splat(edge, 4));
}

/** Whole numbers from 0 to 2^23, as integers: adding 2^23 leaves them in the low bits. */
// @inline
function toIntegers(whole: v128): v128 {
  const shift = f32x4.splat(8388608);
  return i32x4.sub(f32x4.add(whole, shift), shift);
}

/** The depths of four tiles side by side: the farthest of the staged planes. */
// @inline
function depthsAt(planes: i32, column: v128, row: v128): v128 {
  let depth = f32x4.splat(1);
  for (
    let plane: usize = PLANES;
    plane < usize(PLANES + planes * 4 * DepthPlane.Words);
    plane += 4 * DepthPlane.Words
  ) {
    const inRow = f32x4.add(
      f32x4.mul(v128.load32_splat(plane, 4 * DepthPlane.B), row),
      v128.load32_splat(plane, 4 * DepthPlane.C),
    );
    const onPlane = f32x4.add(f32x4.mul(v128.load32_splat(plane, 4 * DepthPlane.A), column), inRow);
    depth = f32x4.pmin(depth, f32x4.pmax(onPlane, v128.load32_splat(plane, 4 * DepthPlane.Least)));
  }
  return depth;
}

/** Which lanes of `values` are from `first` up to `end`. */
// @inline
function within(values: v128, first: v128, end: v128): v128 {
  return v128.andnot(i32x4.gt_s(end, values), i32x4.gt_s(first, values));
}

export function fillPolygon(lefts: i32, rights: i32, planes: i32, firstRow: i32, endRow: i32, owner: i32): i32 {
  const width = f32x4.splat(f32(columns << 2));
  const lanes = i32x4(0, 1, 2, 3);
  const one = i32x4.splat(1);
  let firstChanged = columns;
  let endChanged = 0;
  let firstChangedRow = endRow;
  let endChangedRow = 0;

  for (let row = firstRow; row < endRow; row++) {
    // The span of each of the tile's four rows of pixels. An empty one runs from the width to 0.
    const y = f32x4.convert_i32x4_s(i32x4.add(i32x4.splat(row << 2), lanes));
    let left = f32x4.splat(0);
    let right = width;
    for (let i = 0; i < lefts; i++) left = f32x4.pmax(left, edgeAt(LEFT_EDGES + (i << 3), y));
    for (let i = 0; i < rights; i++) right = f32x4.pmin(right, edgeAt(RIGHT_EDGES + (i << 3), y));
    left = f32x4.ceil(left);
    right = f32x4.floor(right);
    const isSpan = f32x4.lt(left, right);
    if (!v128.any_true(isSpan)) continue;
    const starts = toIntegers(v128.bitselect(left, width, isSpan));
    const ends = toIntegers(v128.and(right, isSpan));

    // The tiles that any span touches, and those that all four cover. Starts are in the low halves, ends in the high.
    const both = v128.or(starts, i32x4.shl(ends, 16));
    const swapped = i32x4.shuffle(both, both, 2, 3, 0, 1);
    const lesser = i16x8.min_s(both, swapped);
    const greater = i16x8.max_s(both, swapped);
    const least = i32x4.extract_lane(i16x8.min_s(lesser, i32x4.shuffle(lesser, lesser, 1, 0, 3, 2)), 0);
    const greatest = i32x4.extract_lane(i16x8.max_s(greater, i32x4.shuffle(greater, greater, 1, 0, 3, 2)), 0);
    const first = (least & 0xffff) >> 2;
    const end = ((greatest >> 16) + 3) >> 2;
    const firstWhole = i32x4.splat(((greatest & 0xffff) + 3) >> 2);
    const endWhole = i32x4.splat(least >> 18);
    const rowLanes = f32x4.splat(f32(row));

    for (let column = first; column < end; column += 4) {
      const tile = row * columns + column;
      const columnLanes = i32x4.add(i32x4.splat(column), lanes);
      const depths = depthsAt(planes, f32x4.convert_i32x4_s(columnLanes), rowLanes);
      const old = v128.load(tiles + (tile << 2));
      const nearer = v128.and(f32x4.gt(depths, old), i32x4.gt_s(i32x4.splat(end), columnLanes));
      if (!v128.any_true(nearer)) continue;

      const whole = v128.and(nearer, within(columnLanes, firstWhole, endWhole));
      v128.store(tiles + (tile << 2), v128.bitselect(depths, old, whole));
      v128.store(owners + (tile << 2), v128.bitselect(i32x4.splat(owner), v128.load(owners + (tile << 2)), nearer));
      firstChanged = min(firstChanged, column);
      endChanged = max(endChanged, min(column + 4, end));
      firstChangedRow = min(firstChangedRow, row);
      endChangedRow = row + 1;

      v128.store(DEPTHS, depths);
      for (let partly = i32x4.bitmask(v128.andnot(nearer, whole)); partly; partly &= partly - 1) {
        const lane = ctz(partly);
        const a = i32x4.splat((column + lane) << 2);
        const b = i32x4.add(a, one);
        const c = i32x4.add(b, one);
        const d = i32x4.add(c, one);
        const depth = v128.load32_splat(DEPTHS + (lane << 2));
        coverPixels(
          tile + lane,
          depth,
          within(a, starts, ends),
          within(b, starts, ends),
          within(c, starts, ends),
          within(d, starts, ends),
        );
      }
    }
  }
  updateBlocks(firstChanged, endChanged, firstChangedRow, endChangedRow);
  return i32(endChanged > 0);
}

export function fillOutlines(planes: i32, firstColumn: i32, endColumn: i32, firstRow: i32, endRow: i32): void {
  const zero = i32x4.splat(0);
  for (let row = firstRow; row < endRow; row++) {
    const rowLanes = f32x4.splat(f32(row));
    // A lane for each row of pixels, so that the running sum is one addition for each column.
    let winding = zero;
    for (let column = firstColumn; column < endColumn; column += 4) {
      const first = row * columns + column;
      let d = i32x4.gt_s(winding, zero);
      let stepping = load<u32>(hasSteps + first);
      if (!stepping && !v128.any_true(d)) continue;
      const depths = depthsAt(
        planes,
        f32x4.convert_i32x4_s(i32x4.add(i32x4.splat(column), i32x4(0, 1, 2, 3))),
        rowLanes,
      );
      const old = v128.load(tiles + (first << 2));
      if (!stepping && i32x4.all_true(d)) {
        v128.store(tiles + (first << 2), f32x4.pmax(old, depths));
        continue;
      }

      v128.store(DEPTHS, depths);
      const nearer = i32x4.bitmask(f32x4.gt(depths, old));
      for (let lane = 0; lane < 4 && stepping | (nearer >> lane); lane++, stepping >>= 8) {
        let a = d;
        let b = d;
        let c = d;
        if (stepping & 1) {
          const at = steps + ((first + lane) << 6);
          const afterA = i32x4.add(winding, v128.load(at));
          const afterB = i32x4.add(afterA, v128.load(at, 16));
          const afterC = i32x4.add(afterB, v128.load(at, 32));
          winding = i32x4.add(afterC, v128.load(at, 48));
          a = i32x4.gt_s(afterA, zero);
          b = i32x4.gt_s(afterB, zero);
          c = i32x4.gt_s(afterC, zero);
          d = i32x4.gt_s(winding, zero);
        }
        if (!((nearer >> lane) & 1) || !v128.any_true(v128.or(v128.or(a, b), v128.or(c, d)))) continue;
        const depth = v128.load32_splat(DEPTHS + (lane << 2));
        if (i32x4.all_true(v128.and(v128.and(a, b), v128.and(c, d))))
          v128.store32_lane(tiles + ((first + lane) << 2), depth, 0);
        else coverPixels(first + lane, depth, a, b, c, d);
      }
    }
  }
}

export function clearOutlines(firstColumn: i32, endColumn: i32, firstRow: i32, endRow: i32): void {
  const zero = i32x4.splat(0);
  for (let row = firstRow; row < endRow; row++) {
    for (let first = row * columns + firstColumn, end = row * columns + endColumn; first < end; first += 4) {
      for (let stepping = load<u32>(hasSteps + first); stepping; stepping &= stepping - 1) {
        const at = steps + ((first + (ctz(stepping) >> 3)) << 6);
        v128.store(at, zero);
        v128.store(at, zero, 16);
        v128.store(at, zero, 32);
        v128.store(at, zero, 48);
      }
      store<u32>(hasSteps + first, 0);
    }
  }
  updateBlocks(firstColumn, endColumn, firstRow, endRow);
}
