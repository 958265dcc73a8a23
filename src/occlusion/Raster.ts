import * as layout from './layout.js';

/** Fills and tests pixels. ScalarKernels is the plain statement of it, and assembly/ gives the same bits. */
export interface PixelKernels {
  /** Empties the buffer. */
  clear(): void;
  /** Covers the pixels inside the staged edges, at the farthest of the staged planes. Returns 1 if that hid more. */
  fillPolygon(lefts: number, rights: number, planes: number, firstRow: number, endRow: number, owner: number): number;
  /**
   * Covers the pixels of these tiles where the steps from `firstColumn` on add up to more than 0, at the farthest of
   * the staged planes. The columns are multiples of 4.
   */
  fillOutlines(planes: number, firstColumn: number, endColumn: number, firstRow: number, endRow: number): void;
  /** Takes away all steps in these tiles. Tests see what fillOutlines did only after this. */
  clearOutlines(firstColumn: number, endColumn: number, firstRow: number, endRow: number): void;
  /** Finds the footprints of the staged items. */
  project(floats: number, count: number): void;
  /** 1 if a projected item may be visible, else 0. */
  isVisible(item: number): number;
  /** Writes the verdicts of the first `count` projected items. */
  test(count: number): void;
}

/** Takes the staged part to the screen, in doubles. ScalarGeometry is the plain statement of it. */
export interface GeometryKernels {
  /** Writes what is kept for each vertex. Returns the union of their outcodes. */
  placeVertices(count: number): number;
  /**
   * Finds the depths of the faces that have this winding on the screen, and lists those that are large or reach the
   * near plane as standouts. Returns how many faces there are.
   * @param outside A face is left out if one of these bits is in the outcodes of all its vertices.
   */
  selectFaces(count: number, winding: number, outside: number): number;
  /** Sorts the faces into layers by the bits of their depths, from 1 at the nearest up to `last`. */
  sortFaces(count: number, bitsInLayer: number, last: number): void;
  /** Traces the rim of a layer, but for edges that reach the near plane. Stages its depth as one plane. */
  traceLayer(layer: number, winding: number): void;
  /** Adds the steps of an edge, times `weight`, and takes the edge into the extent. */
  traceEdge(from: number, to: number, weight: number): void;
}

export interface Memory {
  buffer: ArrayBuffer;
  /** Is called once the raster has its views of the buffer. */
  start(raster: Raster): { kernels: PixelKernels; geometry: GeometryKernels };
}

/** For a part of this many vertices, faces and triples of edges. Larger parts are rare. */
const FIRST_ROOM = 1024;
/** The bytes that each array has for a tile, and for one unit of room. They lie in this order. */
const FOR_A_TILE = { tiles: 4, blocks: 1 / 4, owners: 4, hasPixels: 1, hasSteps: 1, pixels: 64, steps: 64 };
const FOR_A_UNIT = {
  positions: 24,
  faces: 4 * layout.Face.Words,
  edges: 12 * layout.Edge.Words,
  clip: 32,
  screen: 16,
  vertexDepths: 4,
  outcodes: 1,
  faceDepths: 4,
  layers: 1,
  links: 4,
  standouts: 4,
};
type ArrayName = keyof typeof FOR_A_TILE | keyof typeof FOR_A_UNIT;

/**
 * The memory of one buffer. Depth is that of Camera: nearer is greater, and 0 is where nothing is drawn.
 * Every depth is a promise: whatever is farther than it, anywhere in its square, is hidden.
 * A tile is 4 by 4 pixels, and a block 4 by 4 tiles. Row 0 is at the bottom. The size is rounded up to whole blocks.
 */
export class Raster {
  /** In tiles. */
  readonly columns: number;
  readonly rows: number;
  /** These and all the views are replaced by `makeRoom`. */
  buffer!: ArrayBuffer;
  kernels!: PixelKernels;
  geometry!: GeometryKernels;
  private room = 0;

  camera!: Float32Array;
  items!: Float32Array;
  /** Two views of the same footprints. */
  footprintPixels!: Int32Array;
  footprintDepths!: Float32Array;
  verdicts!: Uint8Array;
  leftEdges!: Float32Array;
  rightEdges!: Float32Array;
  planes!: Float32Array;
  toPixels!: Float64Array;
  nearPlane!: Float64Array;
  extent!: Float64Array;
  selection!: Int32Array;
  layerHeads!: Int32Array;

  tiles!: Float32Array;
  /** The polygon that last hid more of each tile, counted from 1. */
  owners!: Int32Array;
  /** The farthest depth of each block. Only the SIMD kernels use it. */
  blocks!: Float32Array;
  /** 1 for a tile whose `pixels` are in use. Only tiles that an edge crosses need them, so they are never cleared. */
  hasPixels!: Uint8Array;
  hasSteps!: Uint8Array;
  /** 16 for each tile, column by column. A pixel's depth is the nearer of this and its tile's. */
  pixels!: Float32Array;
  /** Laid out as `pixels`: by how much the winding number of an outline changes from the pixel on the left. */
  steps!: Int32Array;

  /** A copy of the part that is being drawn. */
  positions!: Float64Array;
  faces!: Int32Array;
  edges!: Int32Array;
  /** For each vertex: four numbers as from Camera.toPixels, and x and y in pixels. */
  clip!: Float64Array;
  screen!: Float64Array;
  /** 0 for a vertex that has no place on the screen, unless it is NEAR. */
  vertexDepths!: Float32Array;
  outcodes!: Uint8Array;
  /** For each face, a depth that no point of it is beyond, or -1 if it is not to be drawn. And the same as bits. */
  faceDepths!: Float32Array;
  faceDepthBits!: Int32Array;
  /** For each face: its layer or 0, and the next face of that layer or -1. Faces that have no edge at its rim may be left out. */
  layers!: Uint8Array;
  links!: Int32Array;
  standouts!: Int32Array;

  constructor(
    readonly width: number,
    readonly height: number,
    private readonly allocate: (bytes: number) => Memory,
  ) {
    this.columns = 4 * Math.ceil(width / 16);
    this.rows = 4 * Math.ceil(height / 16);
    this.makeRoom(FIRST_ROOM);
  }

  /** Moves to a larger memory if need be. Growing would detach the old one, which slows every typed array in V8. */
  makeRoom(units: number): void {
    if (units > this.room) this.move(Math.max(units, Math.ceil(1.5 * this.room)));
  }

  private move(room: number): void {
    const spans = {} as Record<ArrayName, [address: number, bytes: number]>;
    let end = layout.ARRAYS;
    for (const [name, each] of Object.entries({ ...FOR_A_TILE, ...FOR_A_UNIT })) {
      const bytes = each * (name in FOR_A_TILE ? this.columns * this.rows : room);
      spans[name as ArrayName] = [end, bytes];
      end += 64 * Math.ceil(bytes / 64);
    }
    const { buffer, start } = this.allocate(end);
    if (this.buffer)
      new Uint8Array(buffer).set(
        new Uint8Array(this.buffer, layout.CAMERA, spans.steps[0] - layout.CAMERA),
        layout.CAMERA,
      );
    const doubles = (at: number, bytes: number): Float64Array => new Float64Array(buffer, at, bytes / 8);
    const floats = (at: number, bytes: number): Float32Array => new Float32Array(buffer, at, bytes / 4);
    const integers = (at: number, bytes: number): Int32Array => new Int32Array(buffer, at, bytes / 4);

    this.camera = floats(layout.CAMERA, 4 * layout.Lens.Words);
    this.items = floats(layout.ITEMS, layout.FOOTPRINTS - layout.ITEMS);
    this.footprintPixels = integers(layout.FOOTPRINTS, layout.VERDICTS - layout.FOOTPRINTS);
    this.footprintDepths = floats(layout.FOOTPRINTS, layout.VERDICTS - layout.FOOTPRINTS);
    this.verdicts = new Uint8Array(buffer, layout.VERDICTS, layout.STAGED_ITEMS);
    this.leftEdges = floats(layout.LEFT_EDGES, layout.RIGHT_EDGES - layout.LEFT_EDGES);
    this.rightEdges = floats(layout.RIGHT_EDGES, layout.PLANES - layout.RIGHT_EDGES);
    this.planes = floats(layout.PLANES, layout.TO_PIXELS - layout.PLANES);
    this.toPixels = doubles(layout.TO_PIXELS, layout.NEAR_PLANE - layout.TO_PIXELS);
    this.nearPlane = doubles(layout.NEAR_PLANE, layout.EXTENT - layout.NEAR_PLANE);
    this.extent = doubles(layout.EXTENT, layout.SELECTION - layout.EXTENT);
    this.selection = integers(layout.SELECTION, layout.LAYER_HEADS - layout.SELECTION);
    this.layerHeads = integers(layout.LAYER_HEADS, layout.ADDRESSES - layout.LAYER_HEADS);
    for (const name of ['positions', 'clip', 'screen'] as const) this[name] = doubles(...spans[name]);
    for (const name of ['tiles', 'blocks', 'pixels', 'vertexDepths', 'faceDepths'] as const)
      this[name] = floats(...spans[name]);
    for (const name of ['owners', 'steps', 'faces', 'edges', 'links', 'standouts'] as const)
      this[name] = integers(...spans[name]);
    for (const name of ['hasPixels', 'hasSteps', 'outcodes', 'layers'] as const)
      this[name] = new Uint8Array(buffer, ...spans[name]);
    this.faceDepthBits = integers(...spans.faceDepths);

    this.buffer = buffer;
    this.room = room;
    new Int32Array(buffer, layout.ADDRESSES).set(Object.values(spans).map(([address]) => address));
    Object.assign(this, start(this));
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

  /** Empties the tiles that a projected item touches, or all of them if it reaches the near plane. */
  reveal(item: number): void {
    const { footprintPixels: pixels, columns } = this;
    const at = indexInQuads(item, layout.Footprint.Words);
    const rect = [layout.Footprint.Left, layout.Footprint.Bottom, layout.Footprint.Right, layout.Footprint.Top];
    const [left, bottom, right, top] = rect.map((side) => pixels[at + side] >> 2);
    if (!(this.footprintDepths[at + layout.Footprint.Depth] < 1 && left <= right && bottom <= top)) {
      this.kernels.clear();
      return;
    }
    for (let row = bottom; row <= top; row++) {
      this.tiles.fill(0, row * columns + left, row * columns + right + 1);
      this.hasPixels.fill(0, row * columns + left, row * columns + right + 1);
      const firstBlock = ((row >> 2) * columns) / 4;
      this.blocks.fill(0, firstBlock + (left >> 2), firstBlock + (right >> 2) + 1);
    }
  }
}

/** Where the first of an item's floats lies among quads. Its others follow 4 apart. */
export function indexInQuads(item: number, floats: number): number {
  return (item >> 2) * 4 * floats + (item & 3);
}
