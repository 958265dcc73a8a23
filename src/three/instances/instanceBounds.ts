import type { InstancedMesh } from 'three';
import { BoxSet } from '../../batch/index.js';
import { EVERYWHERE, isAffine } from '../../scene/worldBox.js';
import { displacementOf, materialsOf } from '../materials/state.js';
import type { InstanceCullerOptions } from '../options.js';
import { Shape } from '../Shape.js';
import type { Rows } from './rows.js';

const local = /* @__PURE__ */ new Float64Array(6);

/** The box of every instance in the mesh's space, kept in step with the mesh. Moving the mesh itself costs nothing. */
export class InstanceBounds {
  /** An instance's id is its box's. Those from the mesh's `count` on are out of date. */
  boxes = new BoxSet();
  /** What one instance can fill: min xyz, then max xyz. */
  readonly local = new Float64Array(6);
  matrices: Rows | undefined;
  /** Goes up whenever a box may have changed. */
  revision = 0;
  readonly #mesh: InstancedMesh;
  readonly #options: InstanceCullerOptions;
  /** The user of an `InstanceCuller` may keep data of their own in the last row of each matrix. */
  readonly #takesAllAsAffine: boolean;
  #matrixVersion = 0;
  /** How many boxes, from the first, are up to date. */
  #fresh = 0;

  constructor(mesh: InstancedMesh, options: InstanceCullerOptions, takesAllAsAffine: boolean) {
    this.#takesAllAsAffine = takesAllAsAffine;
    this.#mesh = mesh;
    this.#options = options;
  }

  update(matrices: Rows): void {
    this.#measureLocal();
    const updates = matrices.version - this.#matrixVersion;
    const { updateRanges, count: capacity } = matrices.data;
    this.#matrixVersion = matrices.version;

    // After several updates, another mesh with the same matrices may have used up the ranges of the earlier ones.
    const rangesTellAll = updates === 1 && updateRanges.length > 0;
    if (local.some((bound, i) => bound !== this.local[i]) || (updates !== 0 && !rangesTellAll)) this.#fresh = 0;
    this.local.set(local);

    if (matrices !== this.matrices) {
      this.matrices = matrices;
      this.boxes.dispose();
      this.boxes = BoxSet.fromTransformed(local, matrices.array.subarray(0, 16 * capacity));
      this.#fresh = capacity;
      this.#keepProjective(matrices, 0, capacity);
      this.revision++;
    } else if (rangesTellAll) {
      for (const { start, count } of updateRanges) {
        this.#refresh(Math.floor(start / 16), Math.min(Math.ceil((start + count) / 16), this.#fresh));
      }
    }
  }

  /** Brings the boxes up to the mesh's `count`, which a hook may have raised. */
  fill(): void {
    const drawn = Math.min(this.#mesh.count, this.boxes.size);
    this.#refresh(this.#fresh, drawn);
    this.#fresh = Math.max(this.#fresh, drawn);
  }

  #refresh(first: number, end: number): void {
    if (first >= end || !this.matrices) return;
    this.boxes.setTransformed(this.local, this.matrices.array.subarray(16 * first, 16 * end), first);
    this.#keepProjective(this.matrices, first, end);
    this.revision++;
  }

  #keepProjective({ array }: Rows, first: number, end: number): void {
    if (this.#takesAllAsAffine) return;
    for (let id = first; id < end; id++) if (!isAffine(array, 16 * id)) this.boxes.setMany(EVERYWHERE, id);
  }

  #measureLocal(): void {
    const { bounds, levels = [] } = this.#options;
    if (bounds) {
      local.set([...bounds.min, ...bounds.max]);
      return;
    }
    local.fill(Infinity, 0, 3).fill(-Infinity, 3);
    for (const { geometry, material = this.#mesh.material } of [this.#mesh, ...levels]) {
      const reach = Math.max(0, ...materialsOf({ material }).map(displacementOf));
      const { box, isEdited } = Shape.of(geometry);
      // Users widen a geometry's box to make room for a shader.
      const declared = isEdited ? null : geometry.boundingBox;
      for (let axis = 0; axis < 3; axis++) {
        const min = Math.min(box[axis], declared?.min.getComponent(axis) ?? Infinity);
        const max = Math.max(box[axis + 3], declared?.max.getComponent(axis) ?? -Infinity);
        local[axis] = Math.min(local[axis], min - reach);
        local[axis + 3] = Math.max(local[axis + 3], max + reach);
      }
    }
  }
}
