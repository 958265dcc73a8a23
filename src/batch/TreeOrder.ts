import { LARGEST_STORED } from './doubles.js';
import { hilbertOrder, sortAlongCurve } from './hilbertOrder.js';
import { GROUP, type Store } from './Store.js';
import { indexOfSlot } from './shapes.js';
import { inSteps, type Steps } from './steps.js';
import { GOLDEN_RATIO } from './survey.js';

/** What a whole sort costs for each slot, in the units of Steps. */
const COST_OF_SORT = 22;
/** A sort starts when this share of the slots has been put aside, and ends before TREE_ROOM is used up. */
const MOST_ASIDE = 1 / 128;
const SLOTS_SORTED_FOR_EACH_ASIDE = 18;
/** A sort is spread over at least and at most this many culls. */
const FEWEST_CULLS = 32;
const MOST_CULLS = 1024;
/** A burst of new boxes is paid for over about this many culls. */
const CULLS_TO_REPAY = 16;
/** A leaf is loose if its boxes lie this far apart, as a share of how far those of the 4,096 slots around it do. */
const LOOSE_SPREAD = 0.4;
const NEIGHBOUR_STRIDE = 512;
/** A sort also starts when this share of the leaves is loose, as a running sample of them tells. */
const MOST_LOOSE = 1 / 16;
const LEAVES_IN_SAMPLE = 256;
const LEAVES_TRIED_IN_CULL = 4;

/**
 * Keeps the slots of a tree in an order that culls fast, with a little work in each cull. Results never depend on it.
 * The first slots are sorted. A box that lands far from its leaf is put aside in the spare slots after them, where it
 * loosens no bounds but its fellows'. A sort that is spread over many culls brings those boxes back.
 */
export class TreeOrder {
  private sortedEnd = 0;
  /** No slot between `sortedEnd` and this one is free. */
  private nextSpare = 0;
  /** Boxes that were put aside since the last sort began, and those that no cull has paid for yet. */
  private aside = 0;
  private unpaid = 0;
  private looseShare = 0;
  private leavesTried = 0;
  private sort?: { store: Store; steps: Steps; credit: number };
  /** How many more leaves to try, to learn what the latest change did. */
  private leavesToTry = 0;

  /** Sorts at once. No id from `ids` on has been given out. */
  sortNow(store: Store, ids: number): void {
    const { capacity } = store.layout;
    store.padWritten();
    store.reorder(hilbertOrder(store.items, this.nextSpare > 0 ? capacity : ids));
    store.refit();
    this.sortedEnd = ids;
    this.beginAnew();
  }

  /** Drops a sort that is under way, with its memory. */
  beginAnew(): void {
    this.sort = undefined;
    this.aside = this.unpaid = this.looseShare = this.leavesToTry = 0;
    if (this.nextSpare > 0) this.nextSpare = this.sortedEnd;
  }

  /** After a box was written: puts it aside if it is far from its leaf. */
  settle(store: Store, id: number, isNew: boolean): void {
    const slot = store.slotOf[id];
    if (slot >= this.sortedEnd ? !isNew : isNearLeaf(store, slot)) return;
    this.aside++;
    this.unpaid++;
    if (slot >= this.sortedEnd) return;
    let spare = Math.max(this.nextSpare, this.sortedEnd);
    while (spare < store.layout.capacity && !isFree(store.items, spare)) spare++;
    if (spare < store.layout.capacity) store.swap(slot, spare);
    this.nextSpare = spare;
  }

  /** Does one cull's share of the work. That grows with how much changes, so steady change gives steady frames. */
  advance(store: Store): void {
    store.padWritten();
    if (store.anyDirty) this.leavesToTry = 2 * LEAVES_IN_SAMPLE;
    if (!this.sort) {
      if (this.leavesToTry === 0) return;
      this.leavesToTry -= LEAVES_TRIED_IN_CULL;
    }
    const { capacity } = store.layout;
    this.tryLeaves(store.items);
    const paid = this.unpaid / CULLS_TO_REPAY;
    this.unpaid -= paid;
    if (this.sort ? this.sort.store !== store : this.aside > MOST_ASIDE * capacity || this.looseShare > MOST_LOOSE) {
      this.sort = { store, steps: this.sortInSteps(store), credit: 0 };
      this.aside = this.leavesToTry = 0;
    }
    const { sort } = this;
    if (!sort) return;
    const share = Math.max((paid * SLOTS_SORTED_FOR_EACH_ASIDE) / capacity, this.looseShare / FEWEST_CULLS);
    sort.credit += COST_OF_SORT * capacity * Math.min(Math.max(share, 1 / MOST_CULLS), 1 / FEWEST_CULLS);
    while (this.sort && sort.credit > 0) {
      const step = sort.steps.next();
      if (step.done) this.sort = undefined;
      else sort.credit -= step.value;
    }
  }

  private *sortInSteps(store: Store): Steps {
    const order = new Uint32Array(store.layout.capacity);
    const bounded = yield* sortAlongCurve(store.items, order);
    let end = 0;
    yield* inSteps(0, bounded, 8, (from, to) => {
      for (let i = from; i < to; i++) {
        // The entries before `end` have been read, and now tell where the box that was in that slot went.
        let slot = order[i];
        while (slot < end) slot = order[slot];
        if (isFree(store.items, slot)) continue;
        order[end] = slot;
        store.swap(slot, end++);
      }
    });
    this.sortedEnd = this.nextSpare = end;
    this.looseShare = 0;
  }

  private tryLeaves(items: Float32Array): void {
    const stride = Math.min(NEIGHBOUR_STRIDE, this.sortedEnd >> 3);
    if (stride < GROUP) return;
    for (let i = 0; i < LEAVES_TRIED_IN_CULL; i++) {
      const leaf = GROUP * Math.floor(((++this.leavesTried * GOLDEN_RATIO) % 1) * (this.sortedEnd >> 3));
      const around = Math.min(Math.max(leaf - (GROUP / 2) * stride, 0), this.sortedEnd - GROUP * stride);
      const isLoose = spreadOf(items, leaf, 1) > LOOSE_SPREAD * spreadOf(items, around, stride);
      this.looseShare += (Number(isLoose) - this.looseShare) / LEAVES_IN_SAMPLE;
    }
  }
}

function isFree(items: Float32Array, slot: number): boolean {
  const at = indexOfSlot(slot, 6);
  return items[at] > items[at + 12];
}

/** Whether a box is no farther from its leaf's bounds, as they were at the last cull, than those are large. */
function isNearLeaf({ items, layout }: Store, slot: number): boolean {
  const box = indexOfSlot(slot, 6);
  const leaf = indexOfSlot(layout.capacity + (slot >> 3), 6);
  let room = 0;
  for (let axis = 0; axis < 12; axis += 4) {
    const low = items[leaf + axis];
    const high = items[leaf + axis + 12];
    room += high - low - Math.max(low - items[box + axis + 12], items[box + axis] - high, 0);
  }
  return room >= 0;
}

/** The sum of the sides of the bounds around the centres of eight boxes, which are `stride` slots apart. */
function spreadOf(items: Float32Array, first: number, stride: number): number {
  let spread = 0;
  for (let axis = 0; axis < 12; axis += 4) {
    let least = Infinity;
    let greatest = -Infinity;
    for (let slot = first; slot < first + GROUP * stride; slot += stride) {
      const at = indexOfSlot(slot, 6) + axis;
      if (!(Math.abs(items[at]) < LARGEST_STORED)) continue;
      least = Math.min(least, items[at] + items[at + 12]);
      greatest = Math.max(greatest, items[at] + items[at + 12]);
    }
    spread += greatest - least;
  }
  return spread;
}
