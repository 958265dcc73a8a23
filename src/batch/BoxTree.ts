import type { SetOptions } from './BoundsSet.js';
import { Boxes } from './Boxes.js';
import { hilbertOrder } from './hilbertOrder.js';
import { GROUP, type Store } from './Store.js';
import { BOX, indexOfSlot } from './shapes.js';

/** A rebuild costs about as much as this many culls of a tree that has lost all order, so it is never more frequent. */
const CULLS_BETWEEN_INSPECTIONS = 32;
/** An inspection looks at no more leaves than this. */
const INSPECTED_LEAVES = 512;
/** A leaf is loose at this many times the size it was built with, and the tree is rebuilt at this share of them. */
const LOOSE_GROWTH = 3;
const LOOSE_SHARE = 1 / 16;

/**
 * Axis-aligned boxes that mostly stand still. A cull accepts or rejects whole subtrees, and gives ids in any order.
 * A moved box only refits the bounds above it. The tree sorts itself anew once many have strayed from their neighbours.
 */
export class BoxTree extends Boxes {
  private builtSlots = 0;
  private builtSizes = new Float32Array();
  private cullsSinceInspection = 0;

  constructor(options?: SetOptions) {
    super('BoxTree', BOX, true, options);
  }

  /** @param floats Min xyz, then max xyz, for each box. A box's id is its position. */
  static from(floats: ArrayLike<number>, options?: SetOptions): BoxTree {
    const tree = new BoxTree(options);
    tree.addRange('from', floats);
    tree.rebuild();
    return tree;
  }

  /** One box for each matrix: see setTransformed. */
  static fromTransformed(localBounds: ArrayLike<number>, matrices: ArrayLike<number>, options?: SetOptions): BoxTree {
    const tree = new BoxTree(options).addTransformed(localBounds, matrices);
    tree.rebuild();
    return tree;
  }

  /** Sorts the tree now, as after loading a level, rather than in some later cull. Ids do not change. */
  rebuild(): void {
    const store = this.store('rebuild');
    store.padWritten();
    store.reorder(hilbertOrder(store.items, this.slots));
    store.refit();
    this.builtSlots = this.slots;
    this.builtSizes = new Float32Array(Math.ceil(this.slots / GROUP)).map((_, leaf) => leafSize(store, leaf));
    this.cullsSinceInspection = 0;
  }

  override dispose(): void {
    super.dispose();
    this.builtSizes = new Float32Array();
  }

  protected override beforeCull(): void {
    const hasDoubled = this.slots > 2 * this.builtSlots;
    if (hasDoubled || (++this.cullsSinceInspection === CULLS_BETWEEN_INSPECTIONS && this.isLoose())) this.rebuild();
    this.cullsSinceInspection %= CULLS_BETWEEN_INSPECTIONS;
  }

  private isLoose(): boolean {
    const store = this.store('cull');
    store.refit();
    const leaves = Math.ceil(this.slots / GROUP);
    const step = Math.ceil(leaves / INSPECTED_LEAVES);
    let loose = 0;
    for (let leaf = 0; leaf < leaves; leaf += step) {
      const built = leaf < this.builtSizes.length ? this.builtSizes[leaf] : 0;
      if (leafSize(store, leaf) > LOOSE_GROWTH * built) loose += step;
    }
    return loose > LOOSE_SHARE * leaves;
  }
}

/** The sum of the sides of a leaf's bounds, to which its chance of crossing a plane is proportional. */
function leafSize({ items, layout }: Store, leaf: number): number {
  const at = indexOfSlot(layout.capacity + leaf, 6);
  let size = 0;
  for (let axis = at; axis < at + 12; axis += 4) size += items[axis + 12] - items[axis];
  return Math.max(size, 0);
}
