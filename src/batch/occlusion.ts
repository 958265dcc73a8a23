/** The most items that a set asks about in one call. */
export const OCCLUSION_BATCH = 256;

/** What a set needs of an OcclusionBuffer. Only this type is shared, so a bundle with no buffer has none of its code. */
export interface Occlusion {
  /**
   * Tests the first `count` items of `quads`, which lie as a set stores them: four x, then four y, and so on.
   * @param floats 6 for a box, 4 for a sphere.
   * @param origin The point that their coordinates are measured from.
   * @returns A byte for each item: 1 if it may be visible, 0 if it is hidden. Valid until the next call.
   */
  testQuads(quads: Float32Array, floats: number, count: number, origin: Float64Array): Uint8Array;
}

/**
 * The buffer that a cull was given, if any. `frusta.map(set.cull, set)` passes an index in its place, which is none.
 */
export function occlusionOf(buffer: Occlusion | undefined, owner: string, method: string): Occlusion | undefined {
  if (!buffer || typeof buffer === 'number') return undefined;
  if (typeof buffer.testQuads === 'function') return buffer;
  throw new TypeError(`${owner}.${method}: buffer must be an OcclusionBuffer, or be left out.`);
}
