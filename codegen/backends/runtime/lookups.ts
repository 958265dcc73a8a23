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

/** As `texel`, for all four channels. The result is overwritten by the next fetch. */
export function fetchTexel(sampler: Sampler, x: number, y: number, level: number, z = 0): Float64Array {
  const { channels, colours, alphas, hasImagePerFace } = sampler;
  if (level > 0 && sampler.lacksLevels) {
    throw new TypeError(
      `${sampler.what} is read at level ${level}, which only the GPU has. Give the texture its .mipmaps, or a minFilter without them.`,
    );
  }
  fetched[0] = fetched[1] = fetched[2] = 0;
  fetched[3] = channels < 4 ? 1 : 0;
  const height = levelSize(sampler.height, level);
  if (!(level >= 0 && level < sampler.levelCount && x >= 0 && y >= 0 && z >= 0)) return fetched;
  if (x >= levelSize(sampler.width, level) || y >= height || z >= levelDepth(sampler, level)) return fetched;
  const stored = sampler.images[hasImagePerFace ? 6 * level + z : level];
  const row = (hasImagePerFace ? 0 : z * height) + (sampler.flipsY ? height - 1 - y : y);
  const first = row * rowLength(sampler, level) + x * channels;
  if (first + channels > stored.length) throw new TypeError(`Level ${level} of ${sampler.what} has too few numbers.`);
  for (let i = 0; i < channels; i++) fetched[i] = stored[first + i];
  if (colours && alphas) for (let i = 0; i < channels; i++) fetched[i] = (i < 3 ? colours : alphas)[fetched[i]];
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

/** The texel that a lookup reads for whole coordinates that may be outside. Beyond a cube's corner there is none: see `lookUp`. */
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

/** Filters at `lookupAt` into `filtered`, by OpenGL ES 3.0 §3.8.10 with weights that are not rounded. */
export function lookUp(sampler: Sampler, offsetX: number, offsetY: number, offsetZ = 0): void {
  const { is3D, isCube, isShadow } = sampler;
  const isMinified = lookupAt[2] > 0;
  const isLinear = isMinified ? sampler.minifiesLinearly : sampler.magnifiesLinearly;
  const longest = sampler.width | sampler.height | (is3D ? sampler.depth : 0);
  const lastLevel = sampler.lacksLevels ? 31 - Math.clz32(longest) : sampler.levelCount - 1;
  const wanted = isMinified && sampler.usesLevels ? Math.min(lookupAt[2], lastLevel) : 0;
  const detail = sampler.blendsLevels ? wanted : Math.ceil(wanted + 0.5) - 1;
  const shift = isLinear ? 0.5 : 0;
  filtered[0] = filtered[1] = filtered[2] = filtered[3] = 0;
  for (let level = detail | 0; level < detail + 1; level++) {
    const width = levelSize(sampler.width, level);
    const x = lookupAt[0] * width + offsetX - shift;
    const y = lookupAt[1] * levelSize(sampler.height, level) + offsetY - shift;
    const z = is3D
      ? lookupAt[3] * levelDepth(sampler, level) + offsetZ - shift
      : sampler.depth > 1
        ? lookupAt[3] + 0.5
        : 0;
    // The nearest texel to the very edge of a face is on that face.
    const left = isCube && x >= width ? width - 1 : Math.floor(x);
    const bottom = isCube && y >= width ? width - 1 : Math.floor(y);
    const front = Math.floor(z);
    // Each pair of weights sums to 1 for any coordinate, so a blend stays within its texels.
    const right = (isLinear && x - left) || 0;
    const up = (isLinear && y - bottom) || 0;
    const back = (isLinear && is3D && z - front) || 0;
    // Three texels meet at a cube's corner, and share the weight of the fourth.
    const isAtCorner = isCube && (left < 0 || left === width - 1) && (bottom < 0 || bottom === width - 1);
    const missing = isAtCorner ? (left < 0 ? 0 : 1) + (bottom < 0 ? 0 : 2) : -1;
    const spare = isAtCorner ? ((missing & 1 ? right : 1 - right) * (missing & 2 ? up : 1 - up)) / 3 : 0;
    for (let corner = 0; corner < (isLinear ? (is3D ? 8 : 4) : 1); corner++) {
      const share = (corner & 1 ? right : 1 - right) * (corner & 2 ? up : 1 - up) * (corner & 4 ? back : 1 - back);
      const weight = (1 - Math.abs(detail - level)) * (share + spare);
      // An infinite texel must not spoil a neighbour that takes none of it.
      if (weight === 0 || corner === missing) continue;
      fetchWrapped(sampler, left + (corner & 1), bottom + ((corner >> 1) & 1), level, front + (corner >> 2));
      if (isShadow) {
        const order = Math.sign(Math.min(Math.max(lookupAt[4], 0), 1) - fetched[0]);
        fetched[0] = (sampler.passes >> (order + 1)) & 1;
      }
      for (let i = 0; i < 4; i++) filtered[i] += weight * fetched[i];
    }
  }
}
