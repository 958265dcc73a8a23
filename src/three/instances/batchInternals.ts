import type { BatchedMesh, Box3, BufferGeometry, Camera, DataTexture, Material } from 'three';
import { isKnownRelease } from '../release.js';

/** What a draw list is asked for with. The texture takes the ids, in place of `_indirectTexture`. */
export type ListArguments = [Camera, BufferGeometry, Material, format?: string, texture?: DataTexture];

/** The private fields of a `BatchedMesh` that its draw list is made from, and kept in. */
export interface BatchInternals {
  _instanceInfo: { visible: boolean; active: boolean; geometryIndex: number }[];
  _geometryInfo: { start: number; count: number; active: boolean; boundingBox: Box3 | null }[];
  _matricesTexture: DataTexture;
  _indirectTexture: DataTexture;
  _visibilityChanged: boolean;
  _multiDrawStarts: Int32Array;
  _multiDrawCounts: Int32Array;
  _multiDrawCount: number;
  // The rest are in newer releases only. Before, onBeforeRender made the list.
  _multiDrawBytesPerElement?: number;
  /** Those of nested renders, on WebGPU. */
  _indirectTextures?: (DataTexture | undefined)[];
  _mergedDrawStarts: Int32Array;
  _mergedDrawCounts: Int32Array;
  _mergedDrawInstanceCounts: Int32Array;
  _mergedDrawCount: number;
  _updateDrawParameters?(...args: ListArguments): void;
}

/** Gives nothing if the fields are not as we know them, as in some later release, or after `dispose`. */
export function internalsOf(mesh: BatchedMesh): BatchInternals | undefined {
  const fields = mesh as unknown as Partial<BatchInternals>;
  if (!isKnownRelease() || !Array.isArray(fields._instanceInfo) || !Array.isArray(fields._geometryInfo))
    return undefined;
  const [instance, geometry] = [fields._instanceInfo[0], fields._geometryInfo[0]];
  const lists = [fields._multiDrawStarts, fields._multiDrawCounts];
  const numbers = [instance?.geometryIndex, geometry?.start, geometry?.count, fields._multiDrawCount];
  const flags = [instance?.visible, instance?.active, fields._visibilityChanged];
  const isKnown =
    fields._matricesTexture?.image?.data instanceof Float32Array &&
    fields._indirectTexture?.image?.data instanceof Uint32Array &&
    lists.every((list) => list instanceof Int32Array) &&
    numbers.every((value) => typeof value === 'number') &&
    flags.every((value) => typeof value === 'boolean');
  return isKnown ? (fields as BatchInternals) : undefined;
}

/** Goes up whenever a draw list is made. */
export function listVersionOf({ _indirectTexture: main, _indirectTextures: nested = [] }: BatchInternals): number {
  return nested.reduce((sum, texture) => sum + (texture?.version ?? 0), main?.version);
}

/**
 * Fills the multi-draw list.
 * @param drawn Takes the ids, in the order of drawing.
 * @param geometries That of each of `ids`.
 * @param order Indices into both, if they are not to be drawn as they stand.
 */
export function writeDraws(
  batch: BatchInternals,
  drawn: Uint32Array,
  ids: Uint32Array,
  geometries: Int32Array,
  order: Int32Array | undefined,
  indexBytes: number,
): void {
  const { _multiDrawStarts: starts, _multiDrawCounts: counts, _geometryInfo: ranges } = batch;
  for (let i = 0; i < ids.length; i++) {
    const from = order ? order[i] : i;
    const { start, count } = ranges[geometries[from]];
    drawn[i] = ids[from];
    starts[i] = start * indexBytes;
    counts[i] = count;
  }
}

/** WebGPU has no multi-draw, so neighbours with one geometry become one instanced draw. */
export function canMerge(batch: BatchInternals): boolean {
  const lists = [batch._mergedDrawStarts, batch._mergedDrawCounts, batch._mergedDrawInstanceCounts];
  return lists.every((list) => list instanceof Int32Array);
}

/** Makes the merged list from the multi-draw list. */
export function mergeDraws(batch: BatchInternals): void {
  const { _multiDrawStarts: starts, _multiDrawCounts: counts } = batch;
  let merged = 0;
  for (let i = 0; i < batch._multiDrawCount; i++) {
    if (i === 0 || starts[i] !== starts[i - 1] || counts[i] !== counts[i - 1]) {
      batch._mergedDrawStarts[merged] = starts[i];
      batch._mergedDrawCounts[merged] = counts[i];
      batch._mergedDrawInstanceCounts[merged++] = 0;
    }
    batch._mergedDrawInstanceCounts[merged - 1]++;
  }
  batch._mergedDrawCount = merged;
}
