import {
  EDGE_ON,
  Edge,
  FAR,
  FARTHEST_OFF_SCREEN,
  Face,
  LARGE_AREA,
  NEAR,
  NEAR_PLANE,
  ROUND_DOWN,
  SELECTION,
  Selected,
  SLAB_CORNERS,
  TO_PIXELS,
} from '../layout';
import {
  clip,
  columns,
  edges,
  faceDepths,
  faces,
  outcodes,
  positions,
  rows,
  screen,
  standouts,
  vertexDepths,
} from './arrays';

// @inline
function sumOf(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** Two rows of the matrix times a position. */
// @inline
function transformed(twoRows: usize, x: v128, y: v128, z: v128): v128 {
  const first = f64x2.add(f64x2.mul(v128.load(twoRows), x), f64x2.mul(v128.load(twoRows, 32), y));
  return f64x2.add(first, f64x2.add(f64x2.mul(v128.load(twoRows, 64), z), v128.load(twoRows, 96)));
}

/** A vertex is two vectors of doubles: x and y, and z and w. */
export function placeVertices(count: i32): i32 {
  const size = f64x2(f64(4 * columns + 1), f64(4 * rows + 1));
  let outside = 0;
  for (let vertex = 0, at = positions; vertex < count; vertex++, at += 24) {
    const px = v128.load64_splat(at);
    const py = v128.load64_splat(at, 8);
    const pz = v128.load64_splat(at, 16);
    const xy = transformed(TO_PIXELS, px, py, pz);
    const zw = transformed(TO_PIXELS + 16, px, py, pz);
    v128.store(clip + (vertex << 5), xy);
    v128.store(clip + (vertex << 5), zw, 16);

    const z = f64x2.extract_lane(zw, 0);
    const w = f64x2.extract_lane(zw, 1);
    const ww = f64x2.splat(w);
    const sides = i64x2.bitmask(f64x2.lt(xy, f64x2.neg(ww))) | (i64x2.bitmask(f64x2.gt(xy, f64x2.mul(size, ww))) << 2);
    const isNear = z > sumOf(f64x2.mul(v128.load(NEAR_PLANE), xy)) + load<f64>(NEAR_PLANE, 16) * w;
    const outcode = sides | (i32(isNear) * NEAR) | (i32(z < 0) * FAR);
    store<u8>(outcodes + vertex, outcode);
    outside |= outcode;

    const scale = 1 / w;
    const place = f64x2.mul(xy, f64x2.splat(scale));
    v128.store(screen + (vertex << 4), place);
    const isWithinReach = i64x2.all_true(f64x2.lt(f64x2.abs(place), f64x2.splat(FARTHEST_OFF_SCREEN)));
    let depth = z * scale;
    if (!(i64x2.all_true(f64x2.gt(zw, f64x2.splat(0))) && (isWithinReach || isNear))) depth = f64(isNear);
    else if (depth > 1) depth = 1;
    store<f32>(vertexDepths + (vertex << 2), f32(depth * ROUND_DOWN));
  }
  return outside;
}

// @inline
function swapped(pair: v128): v128 {
  return f64x2.shuffle(pair, pair, 1, 0);
}

/** Depths are never negative, so their bits sort as integers. */
// @inline
function depthBitsOf(vertex: i32): i32 {
  return load<i32>(vertexDepths + (vertex << 2));
}

export function selectFaces(count: i32, winding: i32, outside: i32): i32 {
  let selected = 0;
  let standoutCount = 0;
  let nearest = 0;
  let farthest = 1 << 30;
  for (let face = 0, at = faces; face < count; face++, at += 4 * Face.Words) {
    store<f32>(faceDepths + (face << 2), -1);
    const slab = load<i32>(at, 4 * Face.Slab);
    let a = slab;
    let b = slab + 1;
    let c = slab + 2;
    if (slab < 0) {
      const edge = edges + 4 * Edge.Words * load<i32>(at, 4 * Face.FirstEdge) + 4 * Edge.From;
      a = load<i32>(edge);
      b = load<i32>(edge, 4 * Edge.Words);
      c = load<i32>(edge, 8 * Edge.Words);
    }
    const xy = v128.load(clip + (a << 5));
    const w = load<f64>(clip + (a << 5), 24);
    const wOfB = load<f64>(clip + (b << 5), 24);
    const wOfC = load<f64>(clip + (c << 5), 24);
    const toB = f64x2.sub(v128.load(clip + (b << 5)), xy);
    const toC = swapped(f64x2.sub(v128.load(clip + (c << 5)), xy));
    // The lanes are the term by x, and minus the term by y.
    const terms = f64x2.mul(
      xy,
      f64x2.sub(f64x2.mul(swapped(toB), f64x2.splat(wOfC - w)), f64x2.mul(f64x2.splat(wOfB - w), toC)),
    );
    const across = f64x2.mul(toB, toC);
    const byW = w * (f64x2.extract_lane(across, 0) - f64x2.extract_lane(across, 1));
    const determinant = f64(winding) * (f64x2.extract_lane(terms, 0) - f64x2.extract_lane(terms, 1) + byW);
    if (!(determinant > 0)) continue;
    const steps = abs(w) * sumOf(f64x2.abs(xy)) * sumOf(f64x2.add(f64x2.abs(toB), f64x2.abs(toC)));
    if (!(determinant > EDGE_ON * (sumOf(f64x2.abs(terms)) + abs(byW) + steps))) continue;

    let inAll = outside & load<u8>(outcodes + a) & load<u8>(outcodes + b) & load<u8>(outcodes + c);
    let inAny: i32 = load<u8>(outcodes + a) | load<u8>(outcodes + b) | load<u8>(outcodes + c);
    let bits = min(depthBitsOf(a), min(depthBitsOf(b), depthBitsOf(c)));
    for (let vertex = slab + 3; slab >= 0 && vertex < slab + SLAB_CORNERS; vertex++) {
      inAll &= load<u8>(outcodes + vertex);
      inAny |= load<u8>(outcodes + vertex);
      bits = min(bits, depthBitsOf(vertex));
    }
    if (inAll) continue;
    selected++;
    store<i32>(faceDepths + (face << 2), bits);
    nearest = max(nearest, bits);
    if (bits > 0) farthest = min(farthest, bits);
    if (determinant >= 2 * LARGE_AREA * w * wOfB * wOfC || inAny & NEAR)
      store<i32>(standouts + (standoutCount++ << 2), face);
  }
  store<i32>(SELECTION, nearest, 4 * Selected.Nearest);
  store<i32>(SELECTION, farthest, 4 * Selected.Farthest);
  store<i32>(SELECTION, standoutCount, 4 * Selected.Standouts);
  return selected;
}
