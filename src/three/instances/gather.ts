import type { TypedArray } from 'three';

/** Where an instance's values lie in an array. */
export interface RowLayout {
  size: number;
  stride: number;
  offset: number;
  /** How many instances share a row. */
  divisor: number;
}

/** Copies the rows of `ids` to the start of `target`, closely packed. */
export function gatherRows(source: TypedArray, layout: RowLayout, ids: Uint32Array, target: TypedArray): void {
  const { size, stride, offset, divisor } = layout;
  if (source instanceof Float32Array && stride === size && divisor === 1) {
    if (size === 16 && source.byteOffset % 8 === 0) {
      gatherMatrices(asPairs(source), ids, asPairs(target));
      return;
    }
    if (size === 3) {
      gatherTriples(source, ids, target);
      return;
    }
  }
  for (let i = 0, to = 0; i < ids.length; i++) {
    const from = Math.floor(ids[i] / divisor) * stride + offset;
    for (let k = 0; k < size; k++) target[to++] = source[from + k];
  }
}

/** Halves the copies. Two floats read as a NaN, whose bits a copy may change, only if the upper one is itself NaN. */
function asPairs({ buffer, byteOffset, byteLength }: TypedArray): Float64Array {
  return new Float64Array(buffer, byteOffset, byteLength >>> 3);
}

/** Matrices whose cache lines are fetched together. They still fit the first-level cache when they are copied. */
const BLOCK = 128;

function gatherMatrices(source: Float64Array, ids: Uint32Array, target: Float64Array): void {
  for (let start = 0; start < ids.length; start += BLOCK) {
    const end = Math.min(start + BLOCK, ids.length);
    // The time goes in waiting for memory. In a loop this short, the misses of many matrices overlap.
    for (let i = start; i < end; i++) {
      const from = ids[i] << 3;
      target[i << 3] = source[from];
      target[(i << 3) + 7] = source[from + 7];
    }
    for (let i = start; i < end; i++) {
      const from = ids[i] << 3;
      const to = i << 3;
      target[to + 1] = source[from + 1];
      target[to + 2] = source[from + 2];
      target[to + 3] = source[from + 3];
      target[to + 4] = source[from + 4];
      target[to + 5] = source[from + 5];
      target[to + 6] = source[from + 6];
    }
  }
}

function gatherTriples(source: Float32Array, ids: Uint32Array, target: TypedArray): void {
  for (let i = 0, to = 0; i < ids.length; i++, to += 3) {
    const from = ids[i] * 3;
    target[to] = source[from];
    target[to + 1] = source[from + 1];
    target[to + 2] = source[from + 2];
  }
}
