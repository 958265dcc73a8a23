// The coarse copy of a set: each float of an item as a 16-bit number of grid cells, one column for each float.
// It is only a filter. coarse.ts sends whatever it cannot decide to the full test.

import { BOX } from './quads';
import type { Store } from './store';

/** The caller puts the grid's centre here, then its half extent. */
export const STAGED_GRID = memory.data(6 * 4, 16);

/**
 * Cells from the grid's centre to its edge. WebAssembly's fast multiply keeps only 16 bits, which coordinates
 * and normals share; this split makes their errors about equal.
 */
export const CELLS: f32 = 224;

/** A coarse distance is 16 bits. This much of it goes to the position, and the rest to a sphere's radius. */
export const POSITION_RANGE: f32 = 28000;
const RADIUS_RANGE: f32 = 4400;

// @inline
export function gridCentre(axis: i32): f32 {
  return load<f32>(STAGED_GRID + axis * 4);
}

// @inline
export function gridHalfExtent(axis: i32): f32 {
  return load<f32>(STAGED_GRID + 12 + axis * 4);
}

/** Coarse units in one unit of distance, such that no unit normal overflows on the grid. */
export function distanceScale(): f32 {
  let squared: f64 = 0;
  for (let axis = 0; axis < 3; axis++) squared += f64(gridHalfExtent(axis)) * gridHalfExtent(axis);
  return f32(POSITION_RANGE / sqrt(squared));
}

/** For each float of an item: what to subtract, what to multiply by, and how large the result may be. */
const MAPPINGS = memory.data(BOX * 48, 16);

function prepareMappings(floats: i32): void {
  for (let i = 0; i < floats; i++) {
    const isRadius = floats !== BOX && i === 3;
    const mapping = MAPPINGS + i * 48;
    v128.store(mapping, f32x4.splat(isRadius ? 0 : gridCentre(i % 3)));
    v128.store(mapping, f32x4.splat(isRadius ? distanceScale() : CELLS / gridHalfExtent(i % 3)), 16);
    v128.store(mapping, f32x4.splat(isRadius ? RADIUS_RANGE : CELLS), 32);
  }
}

/** Stores one float of eight items, and gives a 16-bit mask of those that fit. */
// @inline
function quantiseFloat(group: usize, floats: i32, i: i32, cells: usize, columnBytes: usize): v128 {
  const mapping = MAPPINGS + i * 48;
  const low = f32x4.mul(f32x4.sub(v128.load(group + i * 16), v128.load(mapping)), v128.load(mapping, 16));
  const high = f32x4.mul(f32x4.sub(v128.load(group + (floats + i) * 16), v128.load(mapping)), v128.load(mapping, 16));
  // Adding 1.5 * 2^23 rounds to the nearest integer, and leaves it in the low bits. Subtracting its bits frees it.
  const shift = f32x4.splat(12582912);
  const rounded = i16x8.narrow_i32x4_s(
    i32x4.sub(f32x4.add(low, shift), shift),
    i32x4.sub(f32x4.add(high, shift), shift),
  );
  v128.store(cells + i * columnBytes, rounded);
  const limit = v128.load(mapping, 32);
  return i16x8.narrow_i32x4_s(f32x4.le(f32x4.abs(low), limit), f32x4.le(f32x4.abs(high), limit));
}

// @inline
function emptyLanes(quad: usize, floats: i32): u32 {
  return i32x4.bitmask(f32x4.lt(v128.load(quad, 48), floats === BOX ? v128.load(quad) : f32x4.splat(0)));
}

/** Brings each dirty group of eight up to date. */
// @inline
export function quantise(set: Store, floats: i32): void {
  const items = set.items;
  const capacity = set.capacity;
  const dirty = set.dirty;
  const columns = set.columns;
  prepareMappings(floats);
  const columnBytes = capacity * 2;
  for (let first: u32 = 0; first < capacity >> 3; first += 8) {
    for (let flags = load<u64>(dirty + first); flags; flags &= flags - 1) {
      const index = first + (u32(ctz(flags)) >> 3);
      const group = items + index * floats * 32;
      const cells = columns + index * 16;
      let fits = i16x8.splat(-1);
      // @unroll
      for (let i = 0; i < 6; i++) {
        if (i < floats) fits = v128.and(fits, quantiseFloat(group, floats, i, cells, columnBytes));
      }
      const fitting = i16x8.bitmask(fits);
      const empty = emptyLanes(group, floats) | (emptyLanes(group + floats * 16, floats) << 4);
      store<u8>(set.present + index, fitting & ~empty);
      store<u8>(set.offGrid + index, ~fitting & ~empty);
    }
    store<u64>(dirty + first, 0);
  }
}
