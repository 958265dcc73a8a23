// Twins carry a copy of the declarations they use, so each stands alone and imports nothing.
// Floats pass through arrays, so that none is allocated.

import { rowLength, type Sampler, type Wrap } from './samplers.js';
import { levelSize } from './textures.js';

/** Where a lookup is made: u, v, the level of detail, then w or the layer or the face, and a shadow's reference. */
export const lookupAt = /* @__PURE__ */ new Float64Array(5);

const fetched = /* @__PURE__ */ new Float64Array(4);

export const filtered = /* @__PURE__ */ new Float64Array(4);

/** Layers and faces do not get fewer from level to level. */
export function levelDepth(sampler: Sampler, level: number): number {
  return sampler.is3D ? levelSize(sampler.depth, level) : sampler.depth;
}

/** 1 if a lookup from `level` on may depend on its level of detail, else 0. */
export function dependsOnLevel(sampler: Sampler, level: number): number {
  const hasMore = sampler.usesLevels && (sampler.lacksLevels || sampler.levelCount > level + 1);
  return hasMore || sampler.minifiesLinearly !== sampler.magnifiesLinearly ? 1 : 0;
}

export function levelSizes(sampler: Sampler, level: number): number[] {
  return [levelSize(sampler.width, level), levelSize(sampler.height, level), levelDepth(sampler, level)];
}

/** The array that holds a level, or one face of it. */
function imageAt(sampler: Sampler, level: number, z: number): ArrayLike<number> {
  if (level > 0 && sampler.lacksLevels) {
    throw new TypeError(
      `${sampler.what} is read at level ${level}, which only the GPU has. Give the texture its .mipmaps, or a minFilter without them.`,
    );
  }
  return sampler.images[sampler.hasImagePerFace ? 6 * level + z : level];
}

/** Reads the texel that starts at `first` into `fetched`, as far as it has channels. */
function decodeTexel(sampler: Sampler, stored: ArrayLike<number>, first: number): void {
  const { channels, colours, alphas } = sampler;
  if (first + channels > stored.length) throw new TypeError(`A level of ${sampler.what} has too few numbers.`);
  for (let i = 0; i < channels; i++) fetched[i] = stored[first + i];
  if (colours && alphas) for (let i = 0; i < channels; i++) fetched[i] = (i < 3 ? colours : alphas)[fetched[i]];
}

/** As `texel`, for all four channels. The result is overwritten by the next fetch. */
export function fetchTexel(sampler: Sampler, x: number, y: number, level: number, z = 0): Float64Array {
  const stored = imageAt(sampler, level, z);
  fetched[0] = fetched[1] = fetched[2] = 0;
  fetched[3] = sampler.channels < 4 ? 1 : 0;
  const height = levelSize(sampler.height, level);
  if (!stored || (x | y | z) < 0 || x >= levelSize(sampler.width, level) || y >= height) return fetched;
  if (z > 0 && z >= levelDepth(sampler, level)) return fetched;
  const row = (sampler.hasImagePerFace ? 0 : z * height) + (sampler.flipsY ? height - 1 - y : y);
  decodeTexel(sampler, stored, row * rowLength(sampler, level) + x * sampler.channels);
  return fetched;
}

/** The texel that a lookup reads in place of one that may be outside. The remainder is exact, however far that is. */
export function wrapIndex(index: number, size: number, wrap: Wrap): number {
  if (index >= 0 && index < size) return index | 0;
  if (wrap === 'clamp') return index < 0 ? 0 : size - 1;
  const period = wrap === 'repeat' ? size : 2 * size;
  const rest = index === (index | 0) ? (index | 0) % period : (index % period) | 0;
  const folded = rest < 0 ? rest + period : rest;
  return folded < size ? folded : period - 1 - folded;
}

/** For each face of a cube, the axis that u runs along and its sign, then the same for v. */
export const cubeFaces = [
  [2, -1, 1, -1],
  [2, 1, 1, -1],
  [0, 1, 2, 1],
  [0, 1, 2, -1],
  [0, 1, 1, -1],
  [0, -1, 1, -1],
];

/** The centre of a texel on a cube that is 2 * size across. */
const onCube = /* @__PURE__ */ new Int32Array(3);

/** Fetches a texel that lies just over one edge of a face, from the face that is there. */
function fetchOverEdge(sampler: Sampler, x: number, y: number, level: number, face: number): Float64Array {
  const size = levelSize(sampler.width, level);
  const from = cubeFaces[face];
  onCube[from[0]] = from[1] * (2 * x + 1 - size);
  onCube[from[2]] = from[3] * (2 * y + 1 - size);
  onCube[face >> 1] = face & 1 ? 1 - size : size - 1;
  const axis = from[x < 0 || x >= size ? 0 : 2];
  const next = 2 * axis + (onCube[axis] < 0 ? 1 : 0);
  const to = cubeFaces[next];
  const column = (to[1] * onCube[to[0]] + size - 1) >> 1;
  return fetchTexel(sampler, column, (to[3] * onCube[to[2]] + size - 1) >> 1, level, next);
}

/** The texel that a lookup reads for whole coordinates that may be outside. Beyond a cube's corner there is none: see `addFaces`. */
export function fetchWrapped(sampler: Sampler, x: number, y: number, level: number, z: number): Float64Array {
  const width = levelSize(sampler.width, level);
  const height = levelSize(sampler.height, level);
  const slice = wrapIndex(z, levelDepth(sampler, level), sampler.is3D ? sampler.wrapR : 'clamp');
  if (!sampler.isCube) {
    return fetchTexel(sampler, wrapIndex(x, width, sampler.wrapS), wrapIndex(y, height, sampler.wrapT), level, slice);
  }
  const column = wrapIndex(x, width, 'clamp');
  const row = wrapIndex(y, height, 'clamp');
  if ((x === column) === (y === row)) return fetchTexel(sampler, column, row, level, slice);
  return fetchOverEdge(sampler, column + Math.sign(x - column), row + Math.sign(y - row), level, slice);
}

/** The weight of the level that is being read, and of the texel. */
const weights = /* @__PURE__ */ new Float64Array(2);

/** Adds `fetched` to `filtered`. For a shadow it adds whether the reference passes. */
function addFetched(sampler: Sampler): void {
  if (sampler.isShadow) {
    const order = Math.sign(Math.min(Math.max(lookupAt[4], 0), 1) - fetched[0]);
    fetched[0] = (sampler.passes >> (order + 1)) & 1;
  }
  const weight = weights[0] * weights[1];
  for (let i = 0; i < sampler.channels; i++) filtered[i] += weight * fetched[i];
}

/** Adds one slice of one level. Each pair of weights sums to 1 for any coordinate, so a blend stays within its texels. */
function addSlice(sampler: Sampler, level: number, slice: number, isLinear: boolean, dx: number, dy: number): void {
  const width = levelSize(sampler.width, level);
  const height = levelSize(sampler.height, level);
  const x = lookupAt[0] * width + dx - (isLinear ? 0.5 : 0);
  const y = lookupAt[1] * height + dy - (isLinear ? 0.5 : 0);
  const right = isLinear ? x - Math.floor(x) || 0 : 0;
  const up = isLinear ? y - Math.floor(y) || 0 : 0;
  const stored = imageAt(sampler, level, 0);
  const stride = rowLength(sampler, level);
  // A texel with no weight is not read: if it is infinite, it would spoil the sum.
  for (let j = 0; j < (up > 0 ? 2 : 1); j++) {
    const row = wrapIndex(Math.floor(y) + j, height, sampler.wrapT);
    const start = (slice * height + (sampler.flipsY ? height - 1 - row : row)) * stride;
    for (let i = 0; i < (right > 0 ? 2 : 1); i++) {
      decodeTexel(sampler, stored, start + wrapIndex(Math.floor(x) + i, width, sampler.wrapS) * sampler.channels);
      weights[1] = (i ? right : 1 - right) * (j ? up : 1 - up);
      addFetched(sampler);
    }
  }
}

/** Adds one level of a 3D texture. */
function addVolume(sampler: Sampler, level: number, isLinear: boolean, dx: number, dy: number, dz: number): void {
  const depth = levelDepth(sampler, level);
  const z = lookupAt[3] * depth + dz - (isLinear ? 0.5 : 0);
  const back = isLinear ? z - Math.floor(z) || 0 : 0;
  const ofLevel = weights[0];
  for (let k = 0; k < (back > 0 ? 2 : 1); k++) {
    weights[0] = ofLevel * (k ? back : 1 - back);
    addSlice(sampler, level, wrapIndex(Math.floor(z) + k, depth, sampler.wrapR), isLinear, dx, dy);
  }
}

/** Adds one level of a cube, whose blends reach over the edges of a face. */
function addFaces(sampler: Sampler, level: number, isLinear: boolean): void {
  const last = levelSize(sampler.width, level) - 1;
  const x = lookupAt[0] * (last + 1) - (isLinear ? 0.5 : 0);
  const y = lookupAt[1] * (last + 1) - (isLinear ? 0.5 : 0);
  const left = Math.min(Math.floor(x), last) | 0;
  const bottom = Math.min(Math.floor(y), last) | 0;
  const right = isLinear ? x - left || 0 : 0;
  const up = isLinear ? y - bottom || 0 : 0;
  // Three texels meet at a cube's corner, and share the weight of the fourth.
  const isAtCorner = (left < 0 || left === last) && (bottom < 0 || bottom === last);
  const missing = isAtCorner ? (left < 0 ? 0 : 1) + (bottom < 0 ? 0 : 2) : -1;
  const spare = isAtCorner ? ((missing & 1 ? right : 1 - right) * (missing & 2 ? up : 1 - up)) / 3 : 0;
  for (let corner = 0; corner < 4; corner++) {
    weights[1] = (corner & 1 ? right : 1 - right) * (corner & 2 ? up : 1 - up) + spare;
    if (weights[1] === 0 || corner === missing) continue;
    fetchWrapped(sampler, left + (corner & 1), bottom + (corner >> 1), level, lookupAt[3] | 0);
    addFetched(sampler);
  }
}

/** Filters at `lookupAt` into `filtered`, by OpenGL ES 3.0 §3.8.10 with weights that are not rounded. */
export function lookUp(sampler: Sampler, dx: number, dy: number, dz = 0): void {
  const isMinified = lookupAt[2] > 0;
  const isLinear = isMinified ? sampler.minifiesLinearly : sampler.magnifiesLinearly;
  let detail = 0;
  if (isMinified && sampler.usesLevels) {
    const longest = sampler.width | sampler.height | (sampler.is3D ? sampler.depth : 0);
    detail = Math.min(lookupAt[2], sampler.lacksLevels ? 31 - Math.clz32(longest) : sampler.levelCount - 1);
    if (!sampler.blendsLevels) detail = Math.ceil(detail + 0.5) - 1;
  }
  const layer = sampler.isArray ? wrapIndex(Math.floor(lookupAt[3] + 0.5), sampler.depth, 'clamp') : 0;
  filtered[0] = filtered[1] = filtered[2] = 0;
  filtered[3] = sampler.channels < 4 ? 1 : 0;
  for (let level = detail | 0; level < detail + 1; level++) {
    weights[0] = 1 - Math.abs(detail - level);
    if (sampler.isCube) addFaces(sampler, level, isLinear);
    else if (sampler.is3D) addVolume(sampler, level, isLinear, dx, dy, dz);
    else addSlice(sampler, level, layer, isLinear, dx, dy);
  }
}
