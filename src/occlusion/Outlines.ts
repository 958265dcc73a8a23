import { NEAR, type Part } from './Part.js';
import { type Kernels, MARGIN, type Raster } from './Raster.js';

const { max, min } = Math;

/**
 * The bits of a float grow as its logarithm, by 2^23 for each doubling. Layers are an eighth of that thick, so about 9%
 * of their distance, unless that would make too many or too few.
 */
const LAYER_BITS = 2 ** 20;
const THINNEST_LAYER_BITS = 2 ** 13;
const FEWEST_LAYERS = 4;
const MOST_LAYERS = 64;

/**
 * Draws a part of any shape from its outlines alone, as a font is drawn. Its triangles are sorted into layers by their
 * farthest points. After each layer, the pixels that lie wholly within the outline of all triangles so far get that
 * layer's depth. An edge between two triangles of one layer costs nothing, and leaves no crack.
 */
export class Outlines {
  /** For each triangle, its layer counted from 1 at the nearest, or 0 if it is not drawn. */
  private layers = new Uint8Array(0);
  /** The triangles of a layer form a list. These are the first of each layer, and the next of each triangle, or -1. */
  private readonly heads = new Int32Array(MOST_LAYERS + 2);
  private links = new Int32Array(0);
  /** The bits of the part's depths. */
  private depthBits: Int32Array = new Int32Array(0);
  /** The least and greatest x and y of the edges drawn: for this layer in 0 to 3, and for all so far in 4 to 7. */
  private readonly extent = new Float64Array(8);
  /** The thickness of the last part's layers, as a share of their depth. */
  thickness = 0.5;

  constructor(
    private readonly raster: Raster,
    private readonly kernels: Kernels,
  ) {}

  get byteLength(): number {
    return this.layers.byteLength + this.links.byteLength;
  }

  draw(part: Part): void {
    const { extent, heads } = this;
    const count = this.sort(part);
    extent[4] = extent[5] = Infinity;
    extent[6] = extent[7] = -Infinity;
    for (let layer = 1; layer <= count; layer++) {
      if (heads[layer] < 0) continue;
      extent[0] = extent[1] = Infinity;
      extent[2] = extent[3] = -Infinity;
      this.addLayer(part, layer);
      for (let i = 0; i < 2; i++) {
        extent[4 + i] = min(extent[4 + i], extent[i]);
        extent[6 + i] = max(extent[6 + i], extent[2 + i]);
      }
      // The winding number is a sum from the left of all that has been drawn.
      this.kernels.fillOutlines(this.firstTile(4), this.endTile(2), this.firstTile(1), this.endTile(3));
    }
    this.kernels.clearOutlines(this.firstTile(4), this.endTile(6), this.firstTile(5), this.endTile(7));
  }

  /** The column or row of tiles at a side of the extent. A step may lie up to two pixels outside an edge. */
  private firstTile(side: number): number {
    return min(max(this.extent[side] - 2, 0), 2 ** 20) >> 2;
  }

  private endTile(side: number): number {
    return min(max(this.extent[side] / 4 + 2, 0), side & 1 ? this.raster.rows : this.raster.columns) | 0;
  }

  /** Returns the number of layers. Triangles of depth 0 would hide nothing, and may have no place on the screen. */
  private sort({ depths, triangles }: Part): number {
    if (this.depthBits.buffer !== depths.buffer) {
      this.depthBits = new Int32Array(depths.buffer);
      this.layers = new Uint8Array(depths.length);
      this.links = new Int32Array(depths.length);
    }
    const { depthBits, layers, links, heads } = this;
    let nearest = 0;
    let farthest = 0x3f800000;
    for (let triangle = 0; triangle < triangles; triangle++) {
      const bits = depthBits[triangle];
      if (bits > nearest) nearest = bits;
      if (bits > 0 && bits < farthest) farthest = bits;
    }
    if (nearest === 0) return 0;
    const range = nearest - farthest;
    const step = max(min(range / FEWEST_LAYERS, LAYER_BITS), range / MOST_LAYERS, THINNEST_LAYER_BITS);
    const perBit = 1 / step;
    this.thickness = step / 2 ** 23;
    const count = ((range * perBit) | 0) + 1;
    heads.fill(-1, 0, count + 1);
    for (let triangle = 0; triangle < triangles; triangle++) {
      const bits = depthBits[triangle];
      const layer = bits > 0 ? (((nearest - bits) * perBit) | 0) + 1 : 0;
      layers[triangle] = layer;
      links[triangle] = heads[layer];
      heads[layer] = triangle;
    }
    return count;
  }

  private addLayer(part: Part, layer: number): void {
    const { layers, links } = this;
    const { depths, outcodes, firstCorner } = part;
    const { corners, neighbours } = part.mesh;
    const mayBeCut = (part.outside & NEAR) !== 0;
    let depth = 1;
    for (let triangle = this.heads[layer]; triangle >= 0; triangle = links[triangle]) {
      if (depths[triangle] < depth) depth = depths[triangle];
      const corner = firstCorner + 3 * triangle;
      for (let i = 0; i < 3; i++) {
        const neighbour = neighbours[corner + i];
        const across = neighbour < 0 ? 0 : layers[neighbour];
        if (across === layer) continue;
        const from = corners[corner + i];
        const to = corners[corner + (i === 2 ? 0 : i + 1)];
        // An earlier layer had this edge in its outline. Taking that back exactly leaves no trace of it.
        if (across > 0 && across < layer) this.addCutEdge(part, to, from, -1);
        else this.addCutEdge(part, from, to, 1);
      }
      if (
        mayBeCut &&
        (outcodes[corners[corner]] | outcodes[corners[corner + 1]] | outcodes[corners[corner + 2]]) & NEAR
      ) {
        this.addNearEdge(part, corner);
      }
    }
    this.raster.outlineDepth[0] = depth;
  }

  /** Adds what the near plane leaves of an edge. */
  private addCutEdge(part: Part, from: number, to: number, weight: number): void {
    const isFromCut = part.outcodes[from] & NEAR;
    const isToCut = part.outcodes[to] & NEAR;
    if (isFromCut && isToCut) return;
    this.addEdge(part, isFromCut ? part.cut(from, to, 0) : from, isToCut ? part.cut(from, to, 0) : to, weight);
  }

  /** Adds the edge along which the near plane cuts a triangle: from where its rim goes out to where it comes back. */
  private addNearEdge(part: Part, corner: number): void {
    const { corners } = part.mesh;
    for (let i = 0; i < 3; i++) {
      const from = corners[corner + i];
      const to = corners[corner + ((i + 1) % 3)];
      if (part.isCut(from, to)) part.cut(from, to, part.outcodes[to] & NEAR ? 0 : 1);
    }
    this.addEdge(part, part.vertices, part.vertices + 1, 1);
  }

  /**
   * Adds steps such that their sum from the left is no more than the winding number anywhere in a pixel or its margin.
   * On the line through the middle of a row, the number rises at an edge that runs down and falls at one that runs up.
   * Away from that line it falls on passing an edge that has its inside toward the line, so that stretch of the edge
   * takes 1 from the pixels that it spans.
   */
  private addEdge({ screen, winding }: Part, first: number, second: number, weight: number): void {
    const { extent, raster } = this;
    const from = 3 * (winding > 0 ? first : second);
    const to = 3 * (winding > 0 ? second : first);
    const runsUp = screen[to + 1] > screen[from + 1];
    const low = runsUp ? from : to;
    const high = runsUp ? to : from;
    const lowX = screen[low];
    const lowY = screen[low + 1];
    const highX = screen[high];
    const highY = screen[high + 1];
    const leftX = lowX < highX ? lowX : highX;
    const rightX = lowX < highX ? highX : lowX;
    if (leftX < extent[0]) extent[0] = leftX;
    if (lowY < extent[1]) extent[1] = lowY;
    if (rightX > extent[2]) extent[2] = rightX;
    if (highY > extent[3]) extent[3] = highY;

    // The half of a row in which the edge has its inside toward the middle, from the row's bottom.
    const runsLeft = screen[to] < screen[from];
    const halfBottom = runsLeft ? 0.5 : -MARGIN;
    const halfTop = runsLeft ? 1 + MARGIN : 0.5;
    const slope = (highX - lowX) / (highY - lowY);
    const { steps, hasSteps, columns, rows } = raster;
    const width = 4 * columns;
    const firstRow = min(max(Math.ceil(lowY - halfTop), 0), 4 * rows) | 0;
    const lastRow = max(min(Math.floor(highY - halfBottom), 4 * rows - 1), -1) | 0;
    for (let y = firstRow; y <= lastRow; y++) {
      if (y + halfBottom > highY || y + halfTop < lowY) continue;
      const bottomX = y + halfBottom > lowY ? lowX + (y + halfBottom - lowY) * slope : lowX;
      const topX = y + halfTop < highY ? lowX + (y + halfTop - lowY) * slope : highX;
      const crosses = lowY <= y + 0.5 && y + 0.5 < highY;
      for (let step = crosses && !runsUp ? 1 : -1; step <= (crosses && runsUp ? -1 : 1); step += 2) {
        const place = bottomX < topX === step < 0 ? bottomX : topX;
        const rounded = step < 0 ? place - MARGIN : place + MARGIN + 1;
        if (rounded >= width) continue;
        const x = rounded > 0 ? rounded | 0 : 0;
        const tile = (y >> 2) * columns + (x >> 2);
        steps[16 * tile + 4 * (x & 3) + (y & 3)] += step * weight;
        hasSteps[tile] = 1;
      }
    }
  }
}
