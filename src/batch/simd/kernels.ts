import { KERNELS_BASE64 } from '../../generated/kernels.js';

type Constant = { value: number };

/** The exports of ../assembly/index.ts, where each is explained. */
export interface Kernels {
  STAGED_ITEMS: Constant;
  STAGED_BOUNDS: Constant;
  STAGED_MATRICES: Constant;
  STAGED_PLANES: Constant;
  STAGED_GRID: Constant;
  STAGED_LENS: Constant;
  STAGED_RECTS: Constant;
  STAGED_SIZES: Constant;
  STAGED_LEVELS: Constant;
  write(
    items: number,
    floats: number,
    dirty: number,
    slotOf: number,
    first: number,
    end: number,
    stride: number,
    transformed: number,
  ): void;
  preparePlanes(): void;
  mark(items: number, floats: number, count: number, kept: number): void;
  updateGrid(
    items: number,
    floats: number,
    capacity: number,
    dirty: number,
    columns: number,
    onGrid: number,
    offGrid: number,
  ): void;
  markByGrid(
    items: number,
    floats: number,
    capacity: number,
    count: number,
    columns: number,
    onGrid: number,
    offGrid: number,
    kept: number,
    doubts: number,
  ): number;
  refit(items: number, capacity: number, root: number, dirty: number, present: number): void;
  markTree(items: number, capacity: number, root: number, kept: number, leaves: number): void;
  collectSlots(kept: number, count: number, ids: number): number;
  collectIds(kept: number, present: number, idAt: number, count: number, ids: number): number;
  project(items: number, floats: number, slotOf: number, ids: number, count: number): void;
}

/** The kernels' tables and staging areas lie below this. An instance fails to link if they outgrow it. */
export const STATIC_BYTES = 65536;

let compiled: { module: WebAssembly.Module } | { refusal: unknown } | undefined;

/** Throws where WebAssembly or its SIMD is missing or forbidden. Tries only once, as each try is a policy violation. */
export function kernelsModule(): WebAssembly.Module {
  try {
    compiled ??= {
      module: new WebAssembly.Module(Uint8Array.from(atob(KERNELS_BASE64), (byte) => byte.charCodeAt(0))),
    };
  } catch (refusal) {
    compiled = { refusal };
  }
  if ('refusal' in compiled) throw compiled.refusal;
  return compiled.module;
}
