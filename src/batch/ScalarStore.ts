import { narrow, readItem, ZERO } from './doubles.js';
import { OCCLUSION_BATCH } from './occlusion.js';
import { BLOCK, GROUP, type Layout, Store } from './Store.js';
import { BLOCK_BOUNDS, boundBlocks, markByPlanes } from './scalarMark.js';
import type { Lens, ScreenResult } from './screen.js';
import { BOX, boxIsInside, indexOfSlot, measureItem } from './shapes.js';

const matrix = new Float32Array(16);
const planes = new Float32Array(24);
const staged = new Float32Array(OCCLUSION_BATCH * 6);
/** Which of a tree's boxes are in `staged`. */
const stagedBoxes = new Uint32Array(OCCLUSION_BATCH);

const lowestBit = (bits: number): number => 31 - Math.clz32(bits & -bits);

/**
 * The JavaScript back end, and the plain reference for the kernels in assembly/. It calls the twins of the functions
 * that they call, so it gives the same results.
 */
export class ScalarStore extends Store {
  readonly backend = 'js';
  readonly planes = planes;
  protected readonly staged = staged;
  private readonly blockBounds: Float64Array;
  private readonly item: Float64Array;
  /** The part of `ids` that is the queue of a walk. */
  private head = 0;
  private tail = 0;

  constructor(layout: Layout) {
    const floats = layout.isTree ? 0 : (layout.capacity / BLOCK) * BLOCK_BOUNDS;
    const blockBounds = layout.reserve(floats * 8);
    const buffer = new ArrayBuffer(layout.byteLength);
    super(layout, buffer, 0);
    this.blockBounds = new Float64Array(buffer, blockBounds, floats);
    this.item = new Float64Array(layout.shape.floats);
  }

  writeMany(firstId: number, count: number, bounds: ArrayLike<number>, matrices?: Float32Array): void {
    const { item, items } = this;
    for (let i = 0; i < count; i++) {
      const slot = this.slotOfId(firstId + i);
      readItem(bounds, undefined, i, item);
      narrow(item, ZERO, items, indexOfSlot(slot, item.length), 4);
      if (matrices) for (let k = 0; k < 16; k++) matrix[k] = matrices[16 * i + k];
      this.padSlot(slot, matrices && matrix);
    }
  }

  protected padAll(): void {
    const { unpadded } = this;
    for (let group = 0; group < unpadded.length; group++) {
      while (unpadded[group]) this.padSlot(group * GROUP + lowestBit(unpadded[group]));
    }
  }

  refit(): void {
    this.padWritten();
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

  mark(count: number): void {
    const { shape, isTree, groups } = this.layout;
    if (isTree) {
      this.refit();
      this.visit(groups - 1, planes);
    } else {
      this.padWritten();
      if (this.anyDirty) boundBlocks(this.items, shape.floats, this.dirty, this.blockBounds);
      this.anyDirty = false;
      markByPlanes(this.items, shape.floats, count, this.blockBounds, planes, this.kept);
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
        const slot = byte * 8 + lowestBit(bits);
        ids[listed++] = isTree ? idAt[slot] : slot;
      }
    }
    kept.fill(0);
    return listed;
  }

  project(count: number, lens: Lens, result: ScreenResult): void {
    const { shape } = this.layout;
    for (let i = 0; i < count; i++) {
      measureItem(shape, this.items, indexOfSlot(this.slotOfId(this.ids[i]), shape.floats), lens, result, i);
    }
  }

  protected stageListed(first: number, count: number): void {
    for (let i = 0; i < count; i++) this.stage(this.ids[first + i], i);
  }

  protected keepListed(first: number, count: number, visible: Uint8Array, to: number): number {
    let end = to;
    for (let i = 0; i < count; i++) if (visible[i]) this.ids[end++] = this.ids[first + i];
    return end;
  }

  protected beginWalk(): void {
    this.ids[0] = this.layout.groups - 1;
    this.head = 0;
    this.tail = 1;
  }

  protected stageWalk(): number {
    let count = 0;
    while (this.head < this.tail && count + GROUP <= OCCLUSION_BATCH) {
      const group = this.ids[this.head++];
      for (let box = group * GROUP; box < (group + 1) * GROUP; box++) {
        if (!BOX.isVisible(this.items, indexOfSlot(box, 6), planes)) continue;
        stagedBoxes[count] = box;
        this.stage(box, count++);
      }
    }
    return count;
  }

  protected advanceWalk(count: number, visible: Uint8Array): void {
    const { capacity } = this.layout;
    for (let i = 0; i < count; i++) {
      const box = stagedBoxes[i];
      if (!visible[i]) continue;
      if (box < capacity) this.kept[box >> 3] |= 1 << (box & 7);
      else this.ids[this.tail++] = box - capacity;
    }
  }

  private stage(slot: number, index: number): void {
    const { floats } = this.layout.shape;
    const from = indexOfSlot(slot, floats);
    const to = indexOfSlot(index, floats);
    for (let at = 0; at < 4 * floats; at += 4) staged[to + at] = this.items[from + at];
  }
}
