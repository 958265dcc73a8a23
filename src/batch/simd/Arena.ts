import { KERNELS_BASE64 } from '../../generated/kernels.js';
import { type Kernels, kernelsFor, type ShapeKernels, STATIC_BYTES } from './kernels.js';
import { instantiate, PAGE } from './wasm.js';

const SMALLEST_ARENA = 2 ** 20;
/** Addresses stay positive as 32-bit integers. */
const LARGEST_ARENA = 2 ** 31 - PAGE;

interface Span {
  start: number;
  bytes: number;
}

export interface Block extends Span {
  arena: Arena;
}

/**
 * A WebAssembly memory that many sets share, with its own instance of the kernels. Each memory reserves gigabytes
 * of address space, so a page can have only about a hundred. An arena never grows, which would detach its views.
 */
export class Arena {
  readonly kernels: Kernels;
  readonly boxKernels: ShapeKernels;
  readonly sphereKernels: ShapeKernels;
  readonly buffer: ArrayBuffer;
  /** How many items fit in the staging areas below. */
  readonly stagedItems: number;
  readonly bounds: Float32Array;
  readonly matrices: Float32Array;
  readonly planes: Float32Array;
  readonly gathered: Float32Array;
  readonly verdicts: Uint8Array;
  readonly lens: Float32Array;
  readonly rects: Float32Array;
  readonly sizes: Float32Array;
  readonly levels: Uint8Array;
  usedBytes = 0;
  /** In order of address. No two touch. */
  private readonly free: Span[];

  constructor(readonly bytes: number) {
    const { kernels, memory } = instantiate<Kernels>(KERNELS_BASE64, STATIC_BYTES + bytes);
    const { buffer } = memory;
    const items = kernels.STAGED_ITEMS.value;
    this.kernels = kernels;
    this.boxKernels = kernelsFor('Boxes', kernels);
    this.sphereKernels = kernelsFor('Spheres', kernels);
    this.buffer = buffer;
    this.stagedItems = items;
    this.bounds = new Float32Array(buffer, kernels.STAGED_BOUNDS.value, items * 6);
    this.matrices = new Float32Array(buffer, kernels.STAGED_MATRICES.value, items * 16);
    this.planes = new Float32Array(buffer, kernels.STAGED_PLANES.value, 24);
    this.gathered = new Float32Array(buffer, kernels.GATHERED.value, items * 6);
    this.verdicts = new Uint8Array(buffer, kernels.STAGED_VERDICTS.value, items);
    this.lens = new Float32Array(buffer, kernels.STAGED_LENS.value, 44);
    this.rects = new Float32Array(buffer, kernels.STAGED_RECTS.value, items * 4);
    this.sizes = new Float32Array(buffer, kernels.STAGED_SIZES.value, items);
    this.levels = new Uint8Array(buffer, kernels.STAGED_LEVELS.value, items);
    this.free = [{ start: STATIC_BYTES, bytes }];
  }

  /** The first free span that is large enough. It holds whatever was there before. */
  take(bytes: number): Block | undefined {
    const index = this.free.findIndex((span) => span.bytes >= bytes);
    if (index < 0) return undefined;
    const span = this.free[index];
    const block = { arena: this, start: span.start, bytes };
    span.start += bytes;
    span.bytes -= bytes;
    if (span.bytes === 0) this.free.splice(index, 1);
    this.usedBytes += bytes;
    return block;
  }

  giveBack({ start, bytes }: Span): void {
    const { free } = this;
    let index = free.findIndex((span) => span.start > start);
    if (index < 0) index = free.length;
    free.splice(index, 0, { start, bytes });
    for (const left of [index, index - 1]) {
      if (!free[left] || free[left].start + free[left].bytes !== free[left + 1]?.start) continue;
      free[left].bytes += free[left + 1].bytes;
      free.splice(left + 1, 1);
    }
    this.usedBytes -= bytes;
  }
}

/** Only its blocks keep an arena alive, so the memory of one that is unused goes back to the system. */
let arenas: WeakRef<Arena>[] = [];

/** Throws if WebAssembly cannot be had, or has no room. */
export function allocate(bytes: number): Block {
  if (bytes > LARGEST_ARENA) throw new RangeError(`${bytes} bytes do not fit in a WebAssembly memory`);
  arenas = arenas.filter((reference) => reference.deref());
  const live = arenas.flatMap((reference) => reference.deref() ?? []);
  // A new arena is a share of all that is in use, so their number grows with the logarithm of that.
  const share = live.reduce((sum, arena) => sum + arena.usedBytes, 0) / 4;
  const newBytes = Math.max(bytes, SMALLEST_ARENA, Math.min(share, LARGEST_ARENA / 8));
  for (const arena of live) {
    // A small set must not keep alive what a huge one has left.
    const block = arena.bytes <= 4 * Math.max(newBytes, arena.usedBytes) && arena.take(bytes);
    if (block) return block;
  }
  const arena = new Arena(Math.ceil(newBytes / PAGE) * PAGE);
  arenas.push(new WeakRef(arena));
  return arena.take(bytes) as Block;
}
