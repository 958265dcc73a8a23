import type { Camera, Mesh, Object3D } from 'three';
import { OCCLUSION_BATCH } from '../../../batch/occlusion.js';
import type { OcclusionBuffer } from '../../../occlusion/index.js';
import { indexInQuads } from '../../../occlusion/Raster.js';
import type { Blocker } from '../../renderer/pass.js';
import { placeBox, worldBox } from '../../worldBox.js';
import type { SceneCullerStats } from '../stats.js';
import type { Tally } from './Backoff.js';
import { cornerCount } from './occluders.js';
import type { Subject } from './Subject.js';
import { Trait } from './traits.js';

/** For the tally, as the instances of a batch differ. */
const TRIANGLES_OF_A_BATCHED_INSTANCE = 100;

const quads = /* @__PURE__ */ new Float32Array(6 * OCCLUSION_BATCH);

/** Asks a filled occlusion buffer about meshes and instances, many at a time, and keeps count. */
export class Sieve implements Blocker {
  readonly #buffer: OcclusionBuffer;
  /** Boxes are measured from here, so that 32 bits are enough. */
  readonly #eye: Float64Array;
  readonly #instanced: Set<Object3D>;
  readonly #tally: Tally;
  readonly #stats: SceneCullerStats;

  constructor(buffer: OcclusionBuffer, camera: Camera, instanced: Subject[], tally: Tally, stats: SceneCullerStats) {
    this.#buffer = buffer;
    this.#eye = Float64Array.from(camera.matrixWorld.elements.slice(12, 15));
    this.#instanced = new Set(instanced.filter(({ traits }) => traits & Trait.Hideable).map(({ node }) => node.object));
    this.#tally = tally;
    this.#stats = stats;
    tally.occluders = stats.occluders = buffer.stats.occluders;
    tally.occluderTriangles = stats.occluderTriangles = buffer.stats.triangles;
  }

  /** @param boxes Six numbers for each id. */
  unhiddenMeshes(meshes: Subject[], boxes: Float64Array): Subject[] {
    const unhidden: Subject[] = [];
    let [triangles, hiddenTriangles] = [0, 0];
    for (let first = 0; first < meshes.length; first += OCCLUSION_BATCH) {
      const count = Math.min(meshes.length - first, OCCLUSION_BATCH);
      for (let i = 0; i < count; i++) this.#stage(i, boxes, 6 * meshes[first + i].id);
      const isVisible = this.#buffer.testQuads(quads, 6, count, this.#eye);
      for (let i = 0; i < count; i++) {
        const subject = meshes[first + i];
        triangles += subject.triangles;
        if (isVisible[i] || !(subject.traits & Trait.Hideable)) unhidden.push(subject);
        else hiddenTriangles += subject.triangles;
      }
    }
    this.#stats.occluded = meshes.length - unhidden.length;
    Object.assign(this.#tally, { draws: meshes.length, hiddenDraws: this.#stats.occluded, triangles, hiddenTriangles });
    return unhidden;
  }

  covers(mesh: Object3D): boolean {
    return this.#instanced.has(mesh);
  }

  unhidden(
    mesh: Mesh,
    ids: Uint32Array,
    boxOf: (id: number) => Float64Array,
    matrices: ArrayLike<number>,
  ): Uint32Array {
    let kept = 0;
    for (let first = 0; first < ids.length; first += OCCLUSION_BATCH) {
      const count = Math.min(ids.length - first, OCCLUSION_BATCH);
      for (let i = 0; i < count; i++) {
        placeBox(boxOf(ids[first + i]), matrices, 16 * ids[first + i], mesh.matrixWorld);
        this.#stage(i, worldBox, 0);
      }
      const isVisible = this.#buffer.testQuads(quads, 6, count, this.#eye);
      for (let i = 0; i < count; i++) if (isVisible[i]) ids[kept++] = ids[first + i];
    }
    const triangles = 'isBatchedMesh' in mesh ? TRIANGLES_OF_A_BATCHED_INSTANCE : cornerCount(mesh.geometry) / 3;
    this.#tally.triangles += triangles * ids.length;
    this.#tally.hiddenTriangles += triangles * (ids.length - kept);
    this.#stats.occludedInstances += ids.length - kept;
    return ids.subarray(0, kept);
  }

  #stage(item: number, boxes: Float64Array, from: number): void {
    const to = indexInQuads(item, 6);
    const eye = this.#eye;
    for (let axis = 0; axis < 3; axis++) {
      quads[to + 4 * axis] = boxes[from + axis] - eye[axis];
      quads[to + 4 * axis + 12] = boxes[from + axis + 3] - eye[axis];
    }
  }
}
