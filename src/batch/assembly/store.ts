/** Where the parts of one set lie, as ../simd/SimdStore.ts writes it. ../Store.ts explains those not explained here. */
@unmanaged
export class Store {
  floats: i32;
  capacity: u32;
  groups: u32;
  items: usize;
  dirty: usize;
  kept: usize;
  /** Until `collect` fills it, the kernels keep their lists here. */
  ids: usize;
  /** These two are 0 unless the set is a tree. */
  slotOf: usize;
  idAt: usize;
  /** A bit for each slot that is not empty. In a set with a grid, only for those that lie on it. */
  present: usize;
  /** A bit for each other slot that is not empty. */
  offGrid: usize;
  /** The coarse copy: see grid.ts. */
  columns: usize;
}
