import { LARGEST_STORED } from './doubles.js';
import { GROUP } from './Store.js';
import { indexOfSlot } from './shapes.js';
import { inSteps, type Steps } from './steps.js';

/** Bits for each axis of a key, so that three fit in a 32-bit integer. */
const MOST_BITS = 10;
/** Up to this many boxes in one cell fill so few leaves that their order among themselves hardly matters. */
const CROWD = 2 * GROUP;

/**
 * The slots of the first `count` stored boxes, in the order of their centres along a Hilbert curve. Unlike Morton's,
 * that curve never jumps, so any run of it has tight bounds. Unbounded and empty boxes come last.
 */
export function hilbertOrder(items: Float32Array, count: number): Uint32Array {
  const order = new Uint32Array(count);
  for (const steps = sortAlongCurve(items, order); !steps.next().done; );
  return order;
}

/**
 * The same in steps. Boxes may change between them: `order` still ends up with each slot once.
 * @returns How many come before the unbounded and empty ones.
 */
export function* sortAlongCurve(items: Float32Array, order: Uint32Array): Steps<number> {
  const sorter = new HilbertSorter(items, order);
  yield* inSteps(0, order.length, 1, (from, to) => sorter.list(from, to));
  yield* sorter.sort(0, sorter.bounded);
  return sorter.bounded;
}

const rotateRight = (bits: number, by: number): number => ((bits >> by) | (bits << (3 - by))) & 7;
const gray = (rank: number): number => rank ^ (rank >> 1);
const trailingOnes = (bits: number): number => 31 - Math.clz32(~bits & (bits + 1));

/**
 * For a state (the corner where the curve enters a cube, and the axis along which it leaves) and an octant, the
 * octant's rank in the low 3 bits and its own state above them. After Chris Hamilton, "Compact Hilbert Indices" (2006).
 */
const TURNS = Uint8Array.from({ length: 24 * 8 }, (_, index) => {
  const [axis, entry, octant] = [index >> 6, (index >> 3) & 7, index & 7];
  const turn = (axis + 1) % 3;
  const code = rotateRight(octant ^ entry, turn);
  const rank = code ^ (code >> 1) ^ (code >> 2);
  const innerEntry = rank === 0 ? 0 : gray((rank - 1) & ~1);
  const innerAxis = rank === 0 ? 0 : trailingOnes(rank & 1 ? rank : rank - 1);
  return (((turn + innerAxis) % 3) << 6) | ((entry ^ rotateRight(innerEntry, 3 - turn)) << 3) | rank;
});

/** Two of those turns at once: a state and 6 bits of a Morton code give 6 bits of rank, and the state above them. */
const DOUBLE_TURNS = Uint16Array.from({ length: 24 * 64 }, (_, index) => {
  const outer = TURNS[index >> 3];
  const inner = TURNS[(outer & ~7) | (index & 7)];
  return ((inner >> 3) << 6) | ((outer & 7) << 3) | (inner & 7);
});

/** Moves bit i of 10 to bit 3i. */
function spread(bits: number): number {
  const bytes = (bits | (bits << 16)) & 0x30000ff;
  const nibbles = (bytes | (bytes << 8)) & 0x300f00f;
  const pairs = (nibbles | (nibbles << 4)) & 0x30c30c3;
  return (pairs | (pairs << 2)) & 0x9249249;
}

/** Slots, and their places along the curve. */
interface Keyed {
  keys: Uint32Array;
  order: Uint32Array;
}

class HilbertSorter {
  /** How many of the slots that were listed hold a bounded box. */
  bounded = 0;
  private readonly sorted: Keyed;
  private readonly spare: Keyed;
  private readonly starts = new Uint32Array(2 ** MOST_BITS);
  /** The least and greatest of the doubled centres on each axis. */
  private readonly corner = new Float64Array(3);
  private readonly farCorner = new Float64Array(3);

  constructor(
    private readonly items: Float32Array,
    order: Uint32Array,
  ) {
    this.sorted = { keys: new Uint32Array(order.length), order };
    this.spare = { keys: new Uint32Array(order.length), order: new Uint32Array(order.length) };
  }

  /** Lists the bounded boxes from the front, and the others from the back. */
  list(first: number, end: number): void {
    const { order } = this.sorted;
    const { items } = this;
    let { bounded } = this;
    for (let slot = first; slot < end; slot++) {
      const isBounded = Math.abs(items[indexOfSlot(slot, 6)]) < LARGEST_STORED;
      order[isBounded ? bounded++ : order.length - 1 - (slot - bounded)] = slot;
    }
    this.bounded = bounded;
  }

  /** Sorts a range on a grid of its own, then each crowded cell again: so one far box costs the others no order. */
  *sort(first: number, end: number): Steps {
    const { sorted, spare, starts, corner, farCorner } = this;
    corner.fill(Infinity);
    farCorner.fill(-Infinity);
    yield* inSteps(first, end, 1, (from, to) => this.measure(from, to));
    const side = Math.max(farCorner[0] - corner[0], farCorner[1] - corner[1], farCorner[2] - corner[2]);
    if (!(side > 0 && side < Infinity)) return;
    // Enough cells for a flat scene too, and an even number for DOUBLE_TURNS.
    const bits = Math.min(MOST_BITS, 2 * Math.round(Math.log2(end - first) / 4));
    yield* inSteps(first, end, 4, (from, to) => this.findKeys(from, to, bits, (2 ** bits - 0.5) / side));
    // A radix sort, by three digits.
    for (let digit = 0; digit < 3; digit++) {
      const [source, target] = digit === 1 ? [sorted, spare] : [spare, sorted];
      const [shift, mask] = [digit * bits, (1 << bits) - 1];
      starts.fill(0, 0, mask + 1);
      yield* inSteps(first, end, 0.5, (from, to) => this.countDigits(from, to, shift, mask, source.keys));
      for (let value = 0, start = first; value <= mask; value++) {
        start += starts[value];
        starts[value] = start - starts[value];
      }
      yield* inSteps(first, end, 1.5, (from, to) => this.placeByDigit(from, to, shift, mask, source, target));
    }
    const crowded: number[] = [];
    yield* inSteps(first, end - CROWD, 0.5, (from, to) => this.findCrowded(from, to, crowded));
    for (let i = 0; i < crowded.length; i += 2) yield* this.sort(crowded[i], crowded[i + 1]);
  }

  /** Grows `corner` and `farCorner` to hold the doubled centres. */
  private measure(first: number, end: number): void {
    const { items, corner, farCorner } = this;
    const { order } = this.sorted;
    for (let i = first; i < end; i++) {
      const at = indexOfSlot(order[i], 6);
      for (let axis = 0; axis < 3; axis++) {
        const centre = items[at + 4 * axis] + items[at + 4 * axis + 12];
        if (centre < corner[axis]) corner[axis] = centre;
        if (centre > farCorner[axis]) farCorner[axis] = centre;
      }
    }
  }

  private findKeys(first: number, end: number, bits: number, scale: number): void {
    const { items, corner } = this;
    const { order } = this.sorted;
    const { keys: spareKeys, order: spareOrder } = this.spare;
    for (let i = first; i < end; i++) {
      const at = indexOfSlot(order[i], 6);
      const x = spread(((items[at] + items[at + 12] - corner[0]) * scale) | 0);
      const y = spread(((items[at + 4] + items[at + 16] - corner[1]) * scale) | 0);
      const z = spread(((items[at + 8] + items[at + 20] - corner[2]) * scale) | 0);
      const morton = x | (y << 1) | (z << 2);
      let key = 0;
      let step = 0;
      for (let shift = 3 * bits - 6; shift >= 0; shift -= 6) {
        step = DOUBLE_TURNS[(step & ~63) | ((morton >> shift) & 63)];
        key = (key << 6) | (step & 63);
      }
      spareKeys[i] = key;
      spareOrder[i] = order[i];
    }
  }

  private countDigits(first: number, end: number, shift: number, mask: number, keys: Uint32Array): void {
    const { starts } = this;
    for (let i = first; i < end; i++) starts[(keys[i] >> shift) & mask]++;
  }

  private placeByDigit(first: number, end: number, shift: number, mask: number, source: Keyed, target: Keyed): void {
    const { starts } = this;
    const { keys, order } = source;
    const { keys: placedKeys, order: placedOrder } = target;
    for (let i = first; i < end; i++) {
      const place = starts[(keys[i] >> shift) & mask]++;
      placedKeys[place] = keys[i];
      placedOrder[place] = order[i];
    }
  }

  /** Lists where each run of one key that is longer than CROWD starts and ends. */
  private findCrowded(first: number, end: number, crowded: number[]): void {
    const { keys } = this.sorted;
    for (let i = first; i < end; i++) {
      if (keys[i + CROWD] !== keys[i]) continue;
      if (crowded.length > 0 && crowded[crowded.length - 1] === i + CROWD) crowded[crowded.length - 1]++;
      else crowded.push(i, i + CROWD + 1);
    }
  }
}
