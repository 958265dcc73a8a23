import { KERNELS_BASE64 } from '../../generated/kernels.js';

type Constant = { value: number };

/** The exports of ../assembly/index.ts, where `set` is the address of a Store. */
export interface Kernels {
  STAGED_ITEMS: Constant;
  STAGED_BOUNDS: Constant;
  STAGED_MATRICES: Constant;
  STAGED_PLANES: Constant;
  GATHERED: Constant;
  STAGED_VERDICTS: Constant;
  STAGED_LENS: Constant;
  STAGED_RECTS: Constant;
  STAGED_SIZES: Constant;
  STAGED_LEVELS: Constant;
  write(set: number, first: number, end: number, stride: number, transformed: number): void;
  pad(set: number): void;
  refit(set: number): void;
  placeGrid(set: number, x: number, y: number, z: number, reach: number): void;
  updateGrid(set: number): void;
  mark(set: number, count: number): void;
  markByGrid(set: number, count: number): number;
  collect(set: number, count: number): number;
  stageListed(set: number, first: number, count: number): void;
  keepListed(set: number, first: number, count: number, to: number): number;
  beginWalk(set: number): void;
  stageWalk(set: number): number;
  advanceWalk(set: number, count: number): void;
  project(set: number, first: number, count: number): void;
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
