import { type BatchedMesh, type Box3, type BufferGeometry, Matrix4, Sphere } from 'three';
import { SphereSet } from '../../batch/index.js';
import { EVERYWHERE } from '../../scene/worldBox.js';
import { versionOf } from '../Shape.js';
import type { BatchInternals } from './batchInternals.js';
import { Inputs } from './Inputs.js';

const matrix = /* @__PURE__ */ new Matrix4();
const sphere = /* @__PURE__ */ new Sphere();
/** The geometry of an instance that is hidden or deleted. */
const NOT_DRAWN = -1;

/** The sphere of every instance of a `BatchedMesh`, by three.js's own arithmetic, so that both keep and sort alike. */
export class BatchBounds {
  /** An instance's id is its sphere's. */
  spheres = new SphereSet();
  /** Centre xyz and radius of each. */
  floats = new Float64Array(0);
  geometryIds = new Int32Array(0);
  readonly #mesh: BatchedMesh;
  readonly #bounds: Box3 | undefined;
  /** By geometry. */
  #localSpheres: Sphere[] = [];
  #localBoxes: Float64Array[] = [];
  readonly #placement = new Inputs();
  readonly #vertices = new Inputs();
  #ranges: BatchInternals['_geometryInfo'] = [];
  /** The matrices that the spheres are from. The mesh does not say which have changed. */
  #matrices = new Int32Array(0);

  constructor(mesh: BatchedMesh, bounds?: Box3) {
    this.#mesh = mesh;
    this.#bounds = bounds;
  }

  /** @param instancesChanged Whether any may have been added, deleted, hidden or given another geometry. */
  update(batch: BatchInternals, instancesChanged: boolean): void {
    const { _matricesTexture: texture, _instanceInfo: instances } = batch;
    const { attributes, index } = this.#mesh.geometry;
    this.#vertices.note(attributes.position).note(versionOf(attributes.position)).note(index).note(versionOf(index));
    const isEdited = this.#vertices.end();
    if (isEdited) this.#localBoxes = [];
    this.#ranges = batch._geometryInfo;
    const hasMoved = this.#placement.note(texture).note(texture.version).note(instances.length).end();
    const isNew = this.#resize(instances.length);
    if (!hasMoved && !instancesChanged && !isEdited) return;

    const stale: number[] = [];
    const allAreStale = this.#readGeometries(batch) || isNew;
    if (instancesChanged || isNew) {
      const ids = this.geometryIds;
      for (let id = 0; id < instances.length; id++) {
        const { visible, active, geometryIndex } = instances[id];
        const geometry = visible && active ? geometryIndex : NOT_DRAWN;
        if (geometry !== ids[id]) stale.push(id);
        ids[id] = geometry;
      }
    }
    const data = texture.image.data as Float32Array;
    if (hasMoved) this.#findMoved(data, instances.length, stale);

    const isMost = allAreStale || stale.length > instances.length / 8;
    if (allAreStale) for (let id = 0; id < instances.length; id++) this.#place(id, data);
    else for (const id of stale) this.#place(id, data);
    if (isMost) this.spheres.setMany(this.floats.subarray(0, 4 * instances.length));
    else for (const id of stale) this.spheres.setMany(this.floats.subarray(4 * id, 4 * id + 4), id);
  }

  /** What an instance fills, in its geometry's space: min xyz, then max xyz. */
  boxOf(id: number): Float64Array {
    const geometry = this.geometryIds[id];
    if (!this.#localBoxes[geometry]) {
      // The mesh's own box for a geometry misses edits to its vertices. It serves once those have been dropped.
      const { start, count, boundingBox } = this.#ranges[geometry];
      const measured = this.#bounds ? undefined : boxOfRange(this.#mesh.geometry, start, count);
      const given = this.#bounds ?? boundingBox;
      this.#localBoxes[geometry] = measured ?? Float64Array.from(given ? [...given.min, ...given.max] : EVERYWHERE);
    }
    return this.#localBoxes[geometry];
  }

  /** Returns whether the arrays are new. */
  #resize(count: number): boolean {
    const { size } = this.spheres;
    if (count < size) {
      this.spheres.dispose();
      this.spheres = new SphereSet();
    }
    if (count !== size) this.spheres.addMany(new Float32Array(4 * (count - this.spheres.size)));
    if (count >= size && count <= this.geometryIds.length) return false;
    const capacity = Math.min(2 * count, this.#mesh.maxInstanceCount);
    this.floats = new Float64Array(4 * capacity);
    // No instance has this geometry, so each is stale when it is first used.
    this.geometryIds = new Int32Array(capacity).fill(NOT_DRAWN - 1);
    this.#matrices = new Int32Array(16 * capacity);
    return true;
  }

  /** Returns whether any sphere has changed. */
  #readGeometries({ _geometryInfo: geometries }: BatchInternals): boolean {
    let hasChanged = false;
    for (const [id, { active }] of geometries.entries()) {
      if (!active || !this.#mesh.getBoundingSphereAt(id, sphere)) continue;
      // The centre stays, as instances are sorted by it.
      const reach = this.#bounds?.getBoundingSphere(new Sphere());
      if (reach) sphere.radius = reach.radius + reach.center.distanceTo(sphere.center);
      if (this.#localSpheres[id]?.equals(sphere)) continue;
      hasChanged ||= id in this.#localSpheres;
      this.#localSpheres[id] = sphere.clone();
    }
    return hasChanged;
  }

  #findMoved(data: Float32Array, count: number, moved: number[]): void {
    const now = new Int32Array(data.buffer, data.byteOffset, 16 * count);
    const before = this.#matrices;
    for (let id = 0; id < count; id++) {
      let difference = 0;
      for (let at = 16 * id, end = at + 16; at < end; at += 4) {
        difference |= (now[at] ^ before[at]) | (now[at + 1] ^ before[at + 1]);
        difference |= (now[at + 2] ^ before[at + 2]) | (now[at + 3] ^ before[at + 3]);
      }
      if (difference === 0) continue;
      moved.push(id);
      for (let at = 16 * id, end = at + 16; at < end; at++) before[at] = now[at];
    }
  }

  #place(id: number, matrices: Float32Array): void {
    const local = this.#localSpheres[this.geometryIds[id]];
    if (local) sphere.copy(local).applyMatrix4(matrix.fromArray(matrices, 16 * id));
    else sphere.makeEmpty();
    sphere.center.toArray(this.floats, 4 * id);
    this.floats[4 * id + 3] = sphere.radius;
  }
}

/** The box around the vertices of one geometry of a batch, if they can be read: min xyz, then max xyz. */
export function boxOfRange(
  { index, attributes }: BufferGeometry,
  start: number,
  count: number,
): Float64Array | undefined {
  if (!attributes.position?.array?.length || (index && !index.array?.length)) return undefined;
  const box = new Float64Array(6).fill(Infinity, 0, 3).fill(-Infinity, 3);
  for (let corner = start; corner < start + count; corner++) {
    for (let axis = 0; axis < 3; axis++) {
      const value = attributes.position.getComponent(index ? index.getX(corner) : corner, axis);
      box[axis] = Math.min(box[axis], value);
      box[axis + 3] = Math.max(box[axis + 3], value);
    }
  }
  return box;
}
