import {
  CAMERA,
  FOOTPRINTS,
  ITEMS,
  LEFT_EDGES,
  MOST_PLANES,
  OUTLINE_DEPTH,
  PICTURE,
  PLANES,
  RIGHT_EDGES,
  STAGED_ITEMS,
  VERDICTS,
} from './layout.js';

/**
 * In pixels: how far an occluder must reach past a pixel to cover it. A GPU may snap a vertex to a grid this coarse.
 * It also dwarfs the rounding of an edge in 32 bits, which is under 2^-22 of the buffer's width plus its height.
 */
export const MARGIN = 1 / 16;

/** What both back ends do. ScalarKernels is the plain statement of it, and assembly/ gives the same bits. */
export interface Kernels {
  /** Empties the buffer. */
  clear(): void;
  /** Covers the pixels inside the staged edges, at the farthest of the staged planes. Returns 1 if that hid more. */
  fillPolygon(lefts: number, rights: number, planes: number, firstRow: number, endRow: number, owner: number): number;
  /** Covers the pixels of these tiles where the steps from `firstColumn` on add up to more than 0. */
  fillOutlines(firstColumn: number, endColumn: number, firstRow: number, endRow: number): void;
  /** Takes away all steps in these tiles. */
  clearOutlines(firstColumn: number, endColumn: number, firstRow: number, endRow: number): void;
  /** Finds the footprints of the staged items. */
  project(floats: number, count: number): void;
  /** 1 if a projected item may be visible, else 0. */
  isVisible(item: number): number;
  /** Writes the verdicts of the first `count` projected items. */
  test(count: number): void;
}

/**
 * The memory of one buffer. Depth is that of Camera: nearer is greater, and 0 is where nothing is drawn.
 * Every depth is a promise: whatever is farther than it, anywhere in its square, is hidden.
 * A tile is 4 by 4 pixels, and a block 4 by 4 tiles. Row 0 is at the bottom. The size is rounded up to whole blocks.
 */
export class Raster {
  /** In tiles. */
  readonly columns: number;
  readonly rows: number;
  readonly buffer: ArrayBuffer;

  readonly camera: Float32Array;
  readonly items: Float32Array;
  readonly footprintPixels: Int32Array;
  readonly footprintDepths: Float32Array;
  readonly verdicts: Uint8Array;
  readonly leftEdges: Float32Array;
  readonly rightEdges: Float32Array;
  readonly planes: Float32Array;
  readonly outlineDepth: Float32Array;

  readonly tiles: Float32Array;
  readonly blocks: Float32Array;
  /** The polygon that last hid more of each tile, counted from 1. */
  readonly owners: Int32Array;
  /** 1 for a tile whose `pixels` are in use. Only tiles that an edge crosses need them, so they are never cleared. */
  readonly hasPixels: Uint8Array;
  readonly hasSteps: Uint8Array;
  /** 16 for each tile, column by column. A pixel's depth is the nearer of this and its tile's. */
  readonly pixels: Float32Array;
  /** Laid out as `pixels`: by how much the winding number of an outline changes from the pixel on the left. */
  readonly steps: Int32Array;

  constructor(
    readonly width: number,
    readonly height: number,
    allocate: (bytes: number) => ArrayBuffer,
  ) {
    this.columns = 4 * Math.ceil(width / 16);
    this.rows = 4 * Math.ceil(height / 16);
    const count = this.columns * this.rows;
    let end = PICTURE;
    const [tiles, blocks, owners, hasPixels, hasSteps, pixels, steps] = [4, 1 / 4, 4, 1, 1, 64, 64].map((bytes) => {
      const start = end;
      end += 64 * Math.ceil((count * bytes) / 64);
      return start;
    });
    const buffer = allocate(end);
    this.buffer = buffer;

    this.camera = new Float32Array(buffer, CAMERA, 21);
    this.items = new Float32Array(buffer, ITEMS, STAGED_ITEMS * 6);
    this.footprintPixels = new Int32Array(buffer, FOOTPRINTS, STAGED_ITEMS * 5);
    this.footprintDepths = new Float32Array(buffer, FOOTPRINTS + 64, STAGED_ITEMS * 5 - 16);
    this.verdicts = new Uint8Array(buffer, VERDICTS, STAGED_ITEMS);
    this.leftEdges = new Float32Array(buffer, LEFT_EDGES, (RIGHT_EDGES - LEFT_EDGES) / 4);
    this.rightEdges = new Float32Array(buffer, RIGHT_EDGES, this.leftEdges.length);
    this.planes = new Float32Array(buffer, PLANES, 2 * MOST_PLANES * 4);
    this.outlineDepth = new Float32Array(buffer, OUTLINE_DEPTH, 1);

    this.tiles = new Float32Array(buffer, tiles, count);
    this.blocks = new Float32Array(buffer, blocks, count / 16);
    this.owners = new Int32Array(buffer, owners, count);
    this.hasPixels = new Uint8Array(buffer, hasPixels, count);
    this.hasSteps = new Uint8Array(buffer, hasSteps, count);
    this.pixels = new Float32Array(buffer, pixels, 16 * count);
    this.steps = new Int32Array(buffer, steps, 16 * count);
  }

  tileAt(x: number, y: number): number {
    return (y >> 2) * this.columns + (x >> 2);
  }

  /** A pixel's index in `pixels` and `steps`. */
  pixelAt(x: number, y: number): number {
    return 16 * this.tileAt(x, y) + 4 * (x & 3) + (y & 3);
  }

  depthAt(x: number, y: number): number {
    const tile = this.tileAt(x, y);
    return Math.max(this.tiles[tile], this.hasPixels[tile] ? this.pixels[this.pixelAt(x, y)] : 0);
  }
}

/** Where the first of an item's floats lies among quads. Its others follow 4 apart. */
export function indexInQuads(item: number, floats: number): number {
  return (item >> 2) * 4 * floats + (item & 3);
}
