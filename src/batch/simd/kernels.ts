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
  refitTree(set: number): void;
  markTree(set: number): void;
  placeGrid(set: number, x: number, y: number, z: number, reach: number): void;
  collect(set: number, count: number): number;
  keepListed(set: number, first: number, count: number, to: number): number;
  beginWalk(set: number): void;
  stageWalk(set: number): number;
  advanceWalk(set: number, count: number): void;
}

/** The kernels that are exported once for each shape, as in `writeBoxes` and `writeSpheres`. */
export interface ShapeKernels {
  write(set: number, first: number, end: number, stride: number): void;
  transform(set: number, first: number, end: number, stride: number): void;
  pad(set: number): void;
  updateGridOf(set: number): void;
  mark(set: number, count: number): void;
  markByGridOf(set: number, count: number): number;
  stage(set: number, first: number, count: number): void;
  project(set: number, first: number, count: number): void;
}

export function kernelsFor(shape: 'Boxes' | 'Spheres', kernels: Kernels): ShapeKernels {
  const entries = Object.entries(kernels).filter(([name]) => name.endsWith(shape));
  return Object.fromEntries(entries.map(([name, kernel]) => [name.slice(0, -shape.length), kernel])) as ShapeKernels;
}

/** The kernels' tables and staging areas lie below this. An instance fails to link if they outgrow it. */
export const STATIC_BYTES = 65536;
