/** Where the parts of one set lie, as ../simd/SimdStore.ts writes it. ../Store.ts explains those not explained here. */
@unmanaged
export class Store {
  floats: i32;
  capacity: u32;
  groups: u32;
  items: usize;
  unpadded: usize;
  dirty: usize;
  kept: usize;
  /** Until `collect` fills it, the kernels keep their lists here. */
  ids: usize;
  /** These two are 0 unless the set is a tree. */
  slotOf: usize;
  idAt: usize;
  /** A bit for each slot that is not empty. In a set with a grid, only for those whose centre lies on it. */
  present: usize;
  /** A bit for each other slot that is not empty. */
  offGrid: usize;
  /** The 16-bit copy of the items, and the bounds of each run of them: see grid.ts. */
  cells: usize;
  runBounds: usize;
  /** In a tree, a bit for each box that a plane has culled. All are clear between culls. */
  outside: usize;
  /** The grid's centre, and the cells in one unit of length. placeGrid sets them. */
  centreX: f32;
  centreY: f32;
  centreZ: f32;
  cellsPerUnit: f32;
}
