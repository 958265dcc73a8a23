import {
  DepthPlane,
  Edge,
  EXTENT,
  Extent,
  Face,
  LAYER_HEADS,
  MARGIN,
  MOST_LAYERS,
  NEAR,
  PLANES,
  SELECTION,
  Selected,
} from '../layout';
import { columns, edges, faceDepths, faces, hasSteps, layers, links, outcodes, rows, screen, steps } from './arrays';

/** Pairs of doubles, which are quicker to load than to make. */
const HALVES = memory.data<f64>([-MARGIN, 0.5, 0.5, 1 + MARGIN], 16);
const MARGINS = memory.data<f64>([-MARGIN, 1 + MARGIN], 16);
const ONES = memory.data<f64>([1, 1, 2, 2], 16);
const SHIFT = memory.data<f64>([4503599627370496, 4503599627370496], 16);

/** For each layer, the bits of its farthest depth. */
const LAYER_DEPTHS = memory.data(4 * (MOST_LAYERS + 4), 4);

// @inline
function isInner(edge: usize, layer: i32): i32 {
  const neighbour = load<i32>(edge, 4 * Edge.Across);
  return i32(load<u8>(layers + neighbour) === layer) & i32(neighbour >= 0);
}

/** Links only the faces that may be at a layer's rim. Following a list through all would miss the cache at each. */
export function sortFaces(count: i32, bitsInLayer: i32, last: i32): void {
  const nearest = load<i32>(SELECTION, 4 * Selected.Nearest);
  const perBit = 1 / f64(bitsInLayer);
  memory.fill(LAYER_HEADS, 0xff, (last + 1) << 2);
  memory.fill(LAYER_DEPTHS, 0x7f, (last + 1) << 2);
  for (let face = 0; face < count; face++) {
    const bits = load<i32>(faceDepths + (face << 2));
    const layer = bits > 0 ? min(i32(f64(nearest - bits) * perBit) + 1, last) : 0;
    store<u8>(layers + face, layer);
    if (bits < load<i32>(LAYER_DEPTHS + (layer << 2))) store<i32>(LAYER_DEPTHS + (layer << 2), bits);
  }
  for (let face = 0, at = faces; face < count; face++, at += 4 * Face.Words) {
    const layer: i32 = load<u8>(layers + face);
    if (layer === 0) continue;
    const head = load<i32>(LAYER_HEADS + (layer << 2));
    const edge = edges + 4 * Edge.Words * load<i32>(at, 4 * Face.FirstEdge);
    if (head >= 0 && load<i32>(at, 4 * Face.Slab) < 0) {
      if (isInner(edge, layer) & isInner(edge + 4 * Edge.Words, layer) & isInner(edge + 8 * Edge.Words, layer))
        continue;
    }
    store<i32>(links + (face << 2), head);
    store<i32>(LAYER_HEADS + (layer << 2), face);
  }
}

export function traceLayer(layer: i32, winding: i32): void {
  for (let face = load<i32>(LAYER_HEADS + (layer << 2)); face >= 0; face = load<i32>(links + (face << 2))) {
    const at = faces + 4 * Face.Words * face;
    const end = edges + 4 * Edge.Words * load<i32>(at, 4 * Face.EndEdge);
    for (let edge = edges + 4 * Edge.Words * load<i32>(at, 4 * Face.FirstEdge); edge < end; edge += 4 * Edge.Words) {
      const neighbour = load<i32>(edge, 4 * Edge.Across);
      const across = select<i32>(load<u8>(layers + neighbour), 0, neighbour >= 0);
      if (across === layer) continue;
      const from = load<i32>(edge, 4 * Edge.From);
      const to = load<i32>(edge, 4 * Edge.To);
      if ((load<u8>(outcodes + from) | load<u8>(outcodes + to)) & NEAR) continue;
      const weight = select<i32>(-1, 1, u32(across - 1) < u32(layer));
      traceEdge(select<i32>(from, to, weight === winding), select<i32>(to, from, weight === winding), weight);
    }
  }
  v128.store(PLANES, i32x4.splat(0));
  store<i32>(PLANES, load<i32>(LAYER_DEPTHS + (layer << 2)), 4 * DepthPlane.Least);
}

/** Two doubles, clamped from 0 to `most` and rounded down, in the integer lanes 0 and 2: adding 2^52 leaves them there. */
// @inline
function toIntegers(pair: v128, most: v128): v128 {
  return f64x2.add(f64x2.floor(f64x2.pmin(f64x2.pmax(pair, f64x2.splat(0)), most)), v128.load(SHIFT));
}

// @inline
function addStep(x: i32, y: i32, step: i32): void {
  if (x >> 2 === columns) return;
  const tile = (y >> 2) * columns + (x >> 2);
  const at = steps + (tile << 6) + ((x & 3) << 4) + ((y & 3) << 2);
  store<i32>(at, load<i32>(at) + step);
  store<u8>(hasSteps + tile, 1);
}

/** The two lanes are the bottom and the top of a half row, and then the places where the winding falls and rises. */
export function traceEdge(from: i32, to: i32, weight: i32): void {
  const start = v128.load(screen + (from << 4));
  const end = v128.load(screen + (to << 4));
  v128.store(EXTENT, f64x2.pmin(v128.load(EXTENT, 8 * Extent.Left), f64x2.pmin(start, end)), 8 * Extent.Left);
  v128.store(EXTENT, f64x2.pmax(v128.load(EXTENT, 8 * Extent.Right), f64x2.pmax(start, end)), 8 * Extent.Right);

  const runsUp = f64x2.extract_lane(end, 1) > f64x2.extract_lane(start, 1);
  const low = screen + (select<i32>(from, to, runsUp) << 4);
  const high = screen + (select<i32>(to, from, runsUp) << 4);
  const lowY = load<f64>(low, 8);
  const highY = load<f64>(high, 8);
  const runsLeft = f64x2.extract_lane(end, 0) < f64x2.extract_lane(start, 0);
  const halfAt = HALVES + (i32(runsLeft) << 4);
  const half = v128.load(halfAt);
  const endXs = f64x2.shuffle(v128.load(low), v128.load(high), 0, 2);
  const endYs = f64x2.shuffle(v128.load(low), v128.load(high), 1, 3);
  const width = f64x2.splat(f64(columns << 2));
  if (i64x2.all_true(f64x2.gt(endXs, f64x2.add(width, v128.load64_splat(MARGINS, 8))))) return;

  const reach = f64x2.sub(endYs, f64x2.shuffle(half, half, 1, 0));
  const rowRange = f64x2.shuffle(f64x2.ceil(reach), f64x2.add(reach, v128.load(ONES)), 0, 3);
  const rowLanes = toIntegers(rowRange, f64x2.splat(f64(rows << 2)));
  const endRow = i32x4.extract_lane(rowLanes, 2);
  const lowXs = v128.load64_splat(low);
  const lowYs = v128.load64_splat(low, 8);
  const slope = f64x2.splat((load<f64>(high) - load<f64>(low)) / (highY - lowY));
  for (let y = i32x4.extract_lane(rowLanes, 0); y < endRow; y++) {
    const ys = f64x2.add(f64x2.splat(f64(y)), half);
    const isWithin = f64x2.shuffle(f64x2.gt(ys, endYs), f64x2.lt(ys, endYs), 0, 3);
    if (i64x2.all_true(isWithin) && y + 3 < endRow) {
      // The edge runs through the next rows too. Each has one step, at the border of its half.
      const offset = v128.load64_splat(halfAt + (i32(runsLeft) << 3));
      const margin = v128.load64_splat(MARGINS + (i32(!runsUp) << 3));
      const step = select<i32>(-weight, weight, runsUp);
      for (let twoRows = f64x2(f64(y), f64(y + 1)); y + 3 < endRow; y += 2) {
        const xs = f64x2.add(lowXs, f64x2.mul(f64x2.sub(f64x2.add(twoRows, offset), lowYs), slope));
        const places = toIntegers(f64x2.add(xs, margin), width);
        addStep(i32x4.extract_lane(places, 0), y, step);
        addStep(i32x4.extract_lane(places, 2), y + 1, step);
        twoRows = f64x2.add(twoRows, v128.load(ONES, 16));
      }
      y--;
      continue;
    }
    if (f64x2.extract_lane(ys, 0) > highY || f64x2.extract_lane(ys, 1) < lowY) continue;
    const xs = v128.bitselect(f64x2.add(lowXs, f64x2.mul(f64x2.sub(ys, lowYs), slope)), endXs, isWithin);
    const others = f64x2.shuffle(xs, xs, 1, 0);
    const sorted = f64x2.shuffle(f64x2.pmin(xs, others), f64x2.pmax(xs, others), 0, 2);
    const places = toIntegers(f64x2.add(sorted, v128.load(MARGINS)), width);
    // A step of 0 is quicker than a branch that cannot be predicted.
    const crosses = i32(lowY <= f64(y) + 0.5) & i32(f64(y) + 0.5 < highY);
    addStep(i32x4.extract_lane(places, 0), y, select<i32>(0, -weight, crosses & i32(!runsUp)));
    addStep(i32x4.extract_lane(places, 2), y, select<i32>(0, weight, crosses & i32(runsUp)));
  }
}
