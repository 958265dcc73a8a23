import { type BatchedMesh, type Camera, Matrix4, Vector3 } from 'three';
import { frustumPlanes } from '../../f64.js';
import { InstanceTest } from '../../scene/InstanceTest.js';
import type { InstanceCullerOptions } from '../options.js';
import type { CulledMesh } from '../renderer/cullers.js';
import { depthRangeOf, type Pass, toEye } from '../renderer/pass.js';
import { isBatchMethod } from '../stock.js';
import { BatchBounds } from './BatchBounds.js';
import {
  type BatchInternals,
  canMerge,
  internalsOf,
  type ListArguments,
  listVersionOf,
  mergeDraws,
  writeDraws,
} from './batchInternals.js';
import { DepthSort } from './DepthSort.js';
import { WHOLE, whyNotRelease } from './rules.js';

/** An entry of the list that `customSort` is given. */
interface SortItem {
  start: number;
  count: number;
  z: number;
  index: number;
}

const matrix = /* @__PURE__ */ new Matrix4();
const eye = /* @__PURE__ */ new Vector3();
const forward = /* @__PURE__ */ new Vector3();

/** Fills the draw list of a `BatchedMesh` in three.js's place, with the same instances in the same order. */
export class CulledBatchedMesh implements CulledMesh {
  readonly mesh: BatchedMesh;
  readonly counts = [0];
  whyWhole: string | undefined = undefined;
  readonly #minPixels: number;
  readonly #bounds: BatchBounds;
  readonly #planes = new Float64Array(24);
  readonly #sort = new DepthSort();
  readonly #items: SortItem[] = [];
  /** The innermost render that the mesh takes part in. */
  #pass: Pass | undefined;
  /** Of the list's texture when our last render ended. If it has moved on, three.js has used up the mesh's change flag. */
  #listVersion = -1;
  #mayHaveMissedChanges = true;
  #isShortened = false;
  #sizes: InstanceTest | undefined;
  /** Of the instances in view. */
  #geometries = new Int32Array(0);

  constructor(mesh: BatchedMesh, { minPixels = 0, bounds }: InstanceCullerOptions) {
    this.mesh = mesh;
    this.#minPixels = minPixels;
    this.#bounds = new BatchBounds(mesh, bounds);
  }

  prepare(pass: Pass): boolean {
    const { mesh } = this;
    const batch = internalsOf(mesh);
    const method = batch?._updateDrawParameters ? '_updateDrawParameters' : 'onBeforeRender';
    const outer = this.#pass;
    if (!batch || (!outer && !isBatchMethod(mesh, method))) {
      if (!pass.viewer) this.counts[0] = mesh.instanceCount ?? 0;
      this.whyWhole = whyNotRelease() ?? WHOLE.ownList;
      return false;
    }
    pass.edits.onUndo(() => {
      this.#pass = outer;
      this.#listVersion = listVersionOf(batch);
    });
    this.#pass = pass;
    if (outer) return true;

    this.#mayHaveMissedChanges ||= this.#listVersion !== listVersionOf(batch);
    const { _updateDrawParameters: update } = batch;
    const { onBeforeRender } = mesh;
    if (update) {
      pass.edits.override(batch, '_updateDrawParameters', (...args) =>
        this.#list(args, () => update.apply(mesh, args)),
      );
    } else {
      // These releases do not flag a change of an instance's geometry.
      this.#mayHaveMissedChanges = true;
      pass.edits.override(mesh, 'onBeforeRender', (...args) =>
        this.#list([args[2], args[3], args[4]], () => onBeforeRender.apply(mesh, args)),
      );
    }
    return true;
  }

  dispose(): void {
    this.#pass = undefined;
    this.#bounds.spheres.dispose();
    this.#sizes?.boxes.dispose();
  }

  #list(args: ListArguments, stock: () => void): void {
    const [camera, , material, format] = args;
    const { mesh } = this;
    const pass = this.#pass;
    const batch = mesh as unknown as BatchInternals;
    const isKnownFormat = format === undefined || format === 'multiDraw' || (format === 'merged' && canMerge(batch));
    const isUnusual = !isKnownFormat || 'isArrayCamera' in camera || ('wireframe' in material && material.wireframe);
    this.whyWhole = isUnusual || !mesh.perObjectFrustumCulled ? WHOLE.unusualList : undefined;
    if (!pass || pass.isInterrupted || this.whyWhole) {
      // If three.js sees no change it keeps the last list, which must not lack what only we leave out.
      batch._visibilityChanged ||= this.#isShortened;
      this.#isShortened = false;
      this.#mayHaveMissedChanges = true;
      stock();
    } else {
      this.#bounds.update(batch, this.#mayHaveMissedChanges || batch._visibilityChanged);
      this.#mayHaveMissedChanges = false;
      this.#write(batch, this.#cull(pass, batch, camera), args);
      if (format === 'merged') mergeDraws(batch);
    }
    if (!pass?.viewer) this.counts[0] = batch._multiDrawCount;
  }

  #cull(pass: Pass, batch: BatchInternals, camera: Camera): Uint32Array {
    const { matrixWorld } = this.mesh;
    matrix.multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse).multiply(matrixWorld);
    frustumPlanes(matrix.elements, depthRangeOf(camera, pass.renderer), this.#planes);
    const ids = this.#bounds.spheres.cull(this.#planes);
    const occlusion = pass.occlusion?.covers(this.mesh) ? pass.occlusion : undefined;
    const dropsSmall = this.#minPixels > 0 && !pass.viewer;
    if (!occlusion && !dropsSmall) return ids;

    const matrices = batch._matricesTexture.image.data as Float32Array;
    const boxOf = (id: number): Float64Array => this.#bounds.boxOf(id);
    let kept = ids;
    if (dropsSmall) {
      this.#sizes ??= new InstanceTest();
      const list = { ids, boxOf, matrices, model: matrixWorld.elements };
      kept = this.#sizes.largeEnough(list, [toEye(camera, pass)], this.#minPixels);
    }
    if (occlusion) kept = occlusion.unhidden(this.mesh, kept, boxOf, matrices);
    this.#isShortened = kept.length < ids.length;
    return kept;
  }

  #write(batch: BatchInternals, ids: Uint32Array, args: ListArguments): void {
    const [camera, { index }, material, , texture = batch._indirectTexture] = args;
    const { sortObjects, customSort } = this.mesh;
    const { _multiDrawStarts: starts, _multiDrawCounts: counts } = batch;
    const drawn = texture.image.data as Uint32Array;
    const { geometryIds } = this.#bounds;
    const indexBytes = index ? index.array.BYTES_PER_ELEMENT : 1;
    let { length } = ids;

    if (sortObjects && customSort) {
      const list = this.#sortItems(batch, ids, camera);
      customSort.call(this.mesh, list, camera);
      length = list.length;
      for (let i = 0; i < length; i++) {
        drawn[i] = list[i].index;
        starts[i] = list[i].start * indexBytes;
        counts[i] = list[i].count;
      }
    } else {
      if (sortObjects) this.#measureDepths(ids, camera, material.transparent ? -1 : 1);
      if (this.#geometries.length < length) this.#geometries = new Int32Array(Math.ceil(1.5 * length));
      // Read in the order of the ids, which is that of memory. In the order of depth, each would be a wait.
      gatherNumbers(geometryIds, ids, this.#geometries);
      const order = sortObjects ? this.#sort.sort(length) : undefined;
      writeDraws(batch, drawn, ids, this.#geometries, order, indexBytes);
    }
    batch._multiDrawCount = length;
    texture.needsUpdate = true;
    batch._visibilityChanged = false;
    if ('_multiDrawBytesPerElement' in batch) batch._multiDrawBytesPerElement = indexBytes;
  }

  #measureDepths(ids: Uint32Array, camera: Camera, sign: 1 | -1): Float64Array {
    matrix.copy(this.mesh.matrixWorld).invert();
    const { x, y, z } = eye.setFromMatrixPosition(camera.matrixWorld).applyMatrix4(matrix);
    forward.set(0, 0, -1).transformDirection(camera.matrixWorld).transformDirection(matrix);
    const { x: alongX, y: alongY, z: alongZ } = forward.multiplyScalar(sign);
    this.#sort.reserve(ids.length);
    const { depths } = this.#sort;
    const { floats } = this.#bounds;
    for (let i = 0; i < ids.length; i++) {
      const at = 4 * ids[i];
      depths[i] = (floats[at] - x) * alongX + (floats[at + 1] - y) * alongY + (floats[at + 2] - z) * alongZ;
    }
    return depths;
  }

  #sortItems({ _geometryInfo: ranges }: BatchInternals, ids: Uint32Array, camera: Camera): SortItem[] {
    const depths = this.#measureDepths(ids, camera, 1);
    const items = this.#items;
    while (items.length < ids.length) items.push({ start: 0, count: 0, z: 0.5, index: 0 });
    for (let i = 0; i < ids.length; i++) {
      const { start, count } = ranges[this.#bounds.geometryIds[ids[i]]];
      const item = items[i];
      item.start = start;
      item.count = count;
      item.z = depths[i];
      item.index = ids[i];
    }
    return items.slice(0, ids.length);
  }
}

function gatherNumbers(source: Int32Array, ids: Uint32Array, target: Int32Array): void {
  for (let i = 0; i < ids.length; i++) target[i] = source[ids[i]];
}
