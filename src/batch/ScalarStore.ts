import { ck_rectDetail } from '../generated/private32.js';
import { GROUP, type Layout, Store } from './Store.js';
import type { Lens, ScreenResult } from './screen.js';
import { BOX, boxIsInside, indexOfSlot } from './shapes.js';

const matrix = new Float32Array(16);
const rect = new Float32Array(4);
const size = new Float32Array(1);

/** The JavaScript back end. It calls the twins of the functions that the kernels call, so it gives the same results. */
export class ScalarStore extends Store {
  readonly backend = 'js';

  constructor(layout: Layout) {
    super(layout, new ArrayBuffer(layout.byteLength), 0);
  }

  writeMany(firstId: number, count: number, bounds: ArrayLike<number>, matrices?: ArrayLike<number>): void {
    const { floats } = this.layout.shape;
    const stride = bounds.length === floats ? 0 : floats;
    for (let i = 0; i < count; i++) {
      if (matrices) for (let k = 0; k < 16; k++) matrix[k] = matrices[16 * i + k];
      this.write(firstId + i, bounds, i * stride, matrices && matrix);
    }
  }

  refit(): void {
    if (!this.anyDirty) return;
    const { items, dirty } = this;
    const { capacity, groups } = this.layout;
    for (let group = 0; group < groups - 1; group++) {
      if (!dirty[group]) continue;
      const parent = indexOfSlot(capacity + group, 6);
      for (let axis = 0; axis < 12; axis += 4) {
        let least = Infinity;
        let greatest = -Infinity;
        for (let box = group * GROUP; box < (group + 1) * GROUP; box++) {
          least = Math.min(least, items[indexOfSlot(box, 6) + axis]);
          greatest = Math.max(greatest, items[indexOfSlot(box, 6) + axis + 12]);
        }
        items[parent + axis] = least;
        items[parent + axis + 12] = greatest;
      }
      dirty[group] = 0;
      dirty[(capacity + group) >> 3] = 1;
    }
    this.anyDirty = false;
  }

  mark(planes: Float32Array, count: number): void {
    const { items, kept } = this;
    const { shape, isTree, groups } = this.layout;
    if (isTree) {
      this.refit();
      this.visit(groups - 1, planes);
      return;
    }
    for (let slot = 0; slot < count; slot++) {
      if (shape.isVisible(items, indexOfSlot(slot, shape.floats), planes)) kept[slot >> 3] |= 1 << (slot & 7);
    }
  }

  /** Marks what is visible under a group of a tree. With no planes, all that is not empty. */
  private visit(group: number, planes: Float32Array | undefined): void {
    const { items, kept } = this;
    const { capacity } = this.layout;
    for (let box = group * GROUP; box < (group + 1) * GROUP; box++) {
      const at = indexOfSlot(box, 6);
      if (planes ? !BOX.isVisible(items, at, planes) : items[at] > items[at + 12]) continue;
      if (box < capacity) kept[group] |= 1 << (box & 7);
      else this.visit(box - capacity, planes && boxIsInside(items, at, planes) ? undefined : planes);
    }
  }

  collect(count: number): number {
    const { kept, ids, idAt } = this;
    const { isTree } = this.layout;
    let listed = 0;
    for (let byte = 0; byte * 8 < count; byte++) {
      for (let bits = kept[byte]; bits; bits &= bits - 1) {
        const slot = byte * 8 + 31 - Math.clz32(bits & -bits);
        ids[listed++] = isTree ? idAt[slot] : slot;
      }
    }
    kept.fill(0);
    return listed;
  }

  project(count: number, lens: Lens, { rects, sizes, levels }: ScreenResult): void {
    const { shape, isTree } = this.layout;
    for (let i = 0; i < count; i++) {
      const slot = isTree ? this.slotOf[this.ids[i]] : this.ids[i];
      const bounded = shape.project(this.items, indexOfSlot(slot, shape.floats), lens, rect);
      levels[i] = ck_rectDetail(bounded, rect, lens.viewport, lens.minPixels[0], lens.thresholds, size);
      sizes[i] = size[0];
      for (let side = 0; side < 4; side++) rects[4 * i + side] = rect[side];
    }
  }
}
