import type { SetOptions } from './BoundsSet.js';
import { Boxes } from './Boxes.js';
import type { Store } from './Store.js';
import { BOX } from './shapes.js';
import { TreeOrder } from './TreeOrder.js';

/**
 * A BVH of axis-aligned boxes that mostly stand still. A cull accepts or rejects whole subtrees, and gives ids in any
 * order. Boxes may be added, moved and removed in every frame: the tree sorts itself a little in each cull.
 */
export class BoxTree extends Boxes {
  private readonly order = new TreeOrder();
  private idsAtLastCull = 0;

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

  /** Sorts the whole tree now, as after loading a level, rather than over the next culls. Ids do not change. */
  rebuild(): void {
    this.order.sortNow(this.store('rebuild'), this.idCount);
    this.idsAtLastCull = this.idCount;
  }

  override add(bmin: ArrayLike<number>, bmax: ArrayLike<number>): number {
    const id = super.add(bmin, bmax);
    this.order.settle(this.store('add'), id, true);
    return id;
  }

  override addMany(floats: ArrayLike<number>): number {
    const firstId = super.addMany(floats);
    const store = this.store('addMany');
    for (let id = firstId; id < this.idCount; id++) this.order.settle(store, id, true);
    return firstId;
  }

  override set(id: number, bmin: ArrayLike<number>, bmax: ArrayLike<number>): void {
    super.set(id, bmin, bmax);
    this.order.settle(this.store('set'), id, false);
  }

  override dispose(): void {
    super.dispose();
    this.order.beginAnew();
  }

  protected override beforeCull(store: Store): void {
    // Loading has just cost about as much as a whole sort does.
    if (this.idCount > 2 * this.idsAtLastCull) this.rebuild();
    else this.order.advance(store);
    this.idsAtLastCull = this.idCount;
  }
}
