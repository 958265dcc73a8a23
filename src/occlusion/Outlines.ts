import { Edge, Extent, MOST_LAYERS, NEAR, Selected } from './layout.js';
import type { Part } from './Part.js';
import type { Raster } from './Raster.js';

const { max, min } = Math;

/**
 * The bits of a float grow as its logarithm, by 2^23 for each doubling. Layers are an eighth of that thick, so about 9%
 * of their distance, unless that would make too many or too few.
 */
const LAYER_BITS = 2 ** 20;
const THINNEST_LAYER_BITS = 2 ** 13;
const FEWEST_LAYERS = 4;
/** In pixels: a step may lie this far outside its edge. */
const STEP_REACH = 2;

/**
 * Draws a part of any shape from its outlines alone, as a font is drawn. Its faces are sorted into layers by their
 * farthest points. After each layer, the pixels that lie wholly within the outline of all faces so far get that
 * layer's depth. An edge between two faces of one layer costs nothing, and leaves no crack.
 */
export class Outlines {
  /** The thickness of the last part's layers, as a share of their depth. */
  thickness = 0.5;
  /** The tiles that hold steps. */
  private firstColumn = 0;
  private endColumn = 0;
  private firstRow = 0;
  private endRow = 0;
  private readonly raster: Raster;

  constructor(private readonly part: Part) {
    this.raster = part.raster;
  }

  /** Draws the selected faces, but for those of depth 0. They would hide nothing, and may have no place on the screen. */
  drawLayers(): void {
    const { part, raster } = this;
    const { geometry, selection, layerHeads, layers, standouts } = raster;
    if (selection[Selected.Nearest] === 0) return;
    const range = selection[Selected.Nearest] - selection[Selected.Farthest];
    const step = Math.ceil(max(min(range / FEWEST_LAYERS, LAYER_BITS), range / MOST_LAYERS, THINNEST_LAYER_BITS));
    const last = Math.floor(range / step) + 2;
    this.thickness = step / 2 ** 23;
    geometry.sortFaces(part.faces, step, last);
    this.start();
    for (let layer = 1; layer <= last; layer++) {
      if (layerHeads[layer] < 0) continue;
      geometry.traceLayer(layer, part.winding);
      for (let i = part.outside & NEAR ? part.standouts : 0; i > 0; i--) {
        if (layers[standouts[i - 1]] === layer) this.traceFace(standouts[i - 1], layer);
      }
      this.fill(1);
    }
    this.finish();
  }

  /** Draws one face, at the farthest of the staged planes. */
  drawFace(face: number, planes: number): void {
    this.start();
    this.traceFace(face, 0);
    this.fill(planes);
    this.finish();
  }

  /** Whether all that the near plane leaves of a face's rim has a place on the screen. An oblique one may not see to it. */
  canTrace(face: number): boolean {
    const { part } = this;
    const { edges, vertexDepths } = this.raster;
    for (let edge = part.firstEdge(face), end = part.endEdge(face); edge < end; edge += Edge.Words) {
      const from = edges[edge + Edge.From];
      const to = edges[edge + Edge.To];
      if (vertexDepths[from] === 0) return false;
      if (part.isNear(from) !== part.isNear(to) && vertexDepths[part.cut(from, to, 0)] === 0) return false;
    }
    return true;
  }

  /**
   * Traces what the kernels left of a face in this layer, or with layer 0 all of it. Where the near plane cuts the rim,
   * each loose end is joined to the first.
   */
  private traceFace(face: number, layer: number): void {
    const { part } = this;
    const { edges, layers } = this.raster;
    if (layer > 0 && !part.reachesNear(face)) return;
    let firstCut = -1;
    for (let edge = part.firstEdge(face), end = part.endEdge(face); edge < end; edge += Edge.Words) {
      const from = edges[edge + Edge.From];
      const to = edges[edge + Edge.To];
      const goesOut = part.isNear(to);
      if (part.isNear(from) === goesOut) {
        if (layer === 0 && !goesOut) this.trace(from, to, 1);
        continue;
      }
      const cut = part.cut(from, to, firstCut < 0 ? 0 : 1);
      if (firstCut < 0) firstCut = cut;
      else this.trace(goesOut ? cut : firstCut, goesOut ? firstCut : cut, 1);
      const across = edges[edge + Edge.Across] < 0 ? 0 : layers[edges[edge + Edge.Across]];
      if (layer > 0 && across === layer) continue;
      this.trace(goesOut ? from : cut, goesOut ? cut : to, across > 0 && across < layer ? -1 : 1);
    }
  }

  /** The weight -1 takes back the edge that runs the other way. */
  private trace(from: number, to: number, weight: number): void {
    if (weight === this.part.winding) this.raster.geometry.traceEdge(from, to, weight);
    else this.raster.geometry.traceEdge(to, from, weight);
  }

  private start(): void {
    this.firstColumn = this.raster.columns;
    this.firstRow = this.raster.rows;
    this.endColumn = this.endRow = 0;
    this.emptyExtent();
  }

  private emptyExtent(): void {
    const { extent } = this.raster;
    extent[Extent.Left] = extent[Extent.Bottom] = Infinity;
    extent[Extent.Right] = extent[Extent.Top] = -Infinity;
  }

  /** Fills as far as the edges since the last fill reach. The winding number is a sum from the left of all edges. */
  private fill(planes: number): void {
    const { extent, columns, rows, kernels } = this.raster;
    const firstColumn = min(max(extent[Extent.Left] - STEP_REACH, 0), 4 * columns) >> 2;
    const firstRow = min(max(extent[Extent.Bottom] - STEP_REACH, 0), 4 * rows) >> 2;
    const endColumn = (min(max(extent[Extent.Right] + STEP_REACH + 4, 4), 4 * columns) >> 2) + 3;
    const endRow = min(max(extent[Extent.Top] + STEP_REACH + 4, 0), 4 * rows) >> 2;
    this.firstColumn = min(this.firstColumn, firstColumn & ~3);
    this.endColumn = max(this.endColumn, endColumn & ~3);
    this.firstRow = min(this.firstRow, firstRow);
    this.endRow = max(this.endRow, endRow);
    kernels.fillOutlines(planes, this.firstColumn, endColumn & ~3, firstRow, endRow);
    this.emptyExtent();
  }

  private finish(): void {
    this.raster.kernels.clearOutlines(this.firstColumn, this.endColumn, this.firstRow, this.endRow);
  }
}
