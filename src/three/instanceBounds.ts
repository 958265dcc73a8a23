import { Box3, type BufferGeometry, type InstancedBufferAttribute, type InstancedMesh, type Material } from 'three';
import { BoxSet } from '../batch/index.js';
import type { InstanceCullerOptions } from './options.js';

const positionVersions = new WeakMap<BufferGeometry, number>();

/** The geometry's box, computed again if its positions have changed since it was last asked for. */
function boxOf(geometry: BufferGeometry): Box3 {
  const position = geometry.getAttribute('position');
  const version = position && ('data' in position ? position.data : position).version;
  if (!geometry.boundingBox || (positionVersions.get(geometry) ?? version) !== version) geometry.computeBoundingBox();
  positionVersions.set(geometry, version);
  return geometry.boundingBox as Box3;
}

function displacementOf(material: Material): number {
  const displaced = material as { displacementMap?: unknown; displacementScale?: number; displacementBias?: number };
  const { displacementMap, displacementScale = 0, displacementBias = 0 } = displaced;
  return displacementMap ? Math.max(Math.abs(displacementBias), Math.abs(displacementScale + displacementBias)) : 0;
}

/** The box of every instance in the mesh's space, kept in step with the mesh. Moving the mesh itself costs nothing. */
export class InstanceBounds {
  /** An instance's id is its box's. Those from the mesh's `count` on are out of date. */
  boxes = new BoxSet();
  readonly #mesh: InstancedMesh;
  readonly #options: InstanceCullerOptions;
  readonly #local = new Box3();
  #matrices: InstancedBufferAttribute | undefined;
  #matrixVersion = 0;
  /** How many boxes, from the first, are up to date. */
  #fresh = 0;

  constructor(mesh: InstancedMesh, options: InstanceCullerOptions) {
    this.#mesh = mesh;
    this.#options = options;
  }

  /** @returns Whether any box may have changed. */
  update(): boolean {
    const { instanceMatrix } = this.#mesh;
    const local = this.#localBox();
    const updates = instanceMatrix.version - this.#matrixVersion;
    const { updateRanges } = instanceMatrix;
    this.#matrixVersion = instanceMatrix.version;

    // After several updates, another mesh with the same matrices may have used up the ranges of the earlier ones.
    const rangesTellAll = updates === 1 && updateRanges.length > 0;
    if (!local.equals(this.#local) || (updates !== 0 && !rangesTellAll)) this.#fresh = 0;
    this.#local.copy(local);
    const localBounds = [...local.min, ...local.max];

    if (instanceMatrix !== this.#matrices) {
      this.#matrices = instanceMatrix;
      this.boxes.dispose();
      this.boxes = BoxSet.fromTransformed(localBounds, instanceMatrix.array);
      this.#fresh = instanceMatrix.count;
      return true;
    }

    const refresh = (first: number, end: number): void => {
      if (first < end)
        this.boxes.setTransformed(localBounds, instanceMatrix.array.subarray(16 * first, 16 * end), first);
    };
    if (rangesTellAll) {
      for (const { start, count } of updateRanges) {
        refresh(Math.floor(start / 16), Math.min(Math.ceil((start + count) / 16), this.#fresh));
      }
    }
    const drawn = Math.min(this.#mesh.count, instanceMatrix.count);
    if (drawn <= this.#fresh) return rangesTellAll;
    refresh(this.#fresh, drawn);
    this.#fresh = drawn;
    return true;
  }

  #localBox(): Box3 {
    const { bounds, levels = [] } = this.#options;
    if (bounds) return bounds;
    const box = new Box3();
    for (const { geometry, material = this.#mesh.material } of [this.#mesh, ...levels]) {
      const reach = Math.max(0, ...[material].flat().filter(Boolean).map(displacementOf));
      box.union(boxOf(geometry).clone().expandByScalar(reach));
    }
    return box;
  }
}
