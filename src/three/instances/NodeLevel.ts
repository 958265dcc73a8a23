import {
  type BufferGeometry,
  DynamicDrawUsage,
  InstancedBufferAttribute,
  InstancedBufferGeometry,
  type InstancedMesh,
  Object3D,
  type TypedArray,
} from 'three';
import { release } from '../release.js';
import type { Draw } from '../renderer/cullers.js';
import { Level } from './Level.js';
import { inheriting } from './LevelObjects.js';
import type { Rows } from './rows.js';

/** Older releases compile the capacity into the shader, so it grows in few steps. */
const GROWTH = 4;
/** Older releases put up to 1,024 matrices in a uniform buffer, which they do not update for every draw that uses it. */
const LEAST_CAPACITY = 1025;
/** In those releases, a geometry could not be disposed of without the attributes that it shares. */
const isRecent = (): boolean => release() >= 185;

interface Packed {
  /** Inherits from the user's mesh all but its instances. */
  mesh: InstancedMesh;
  geometry: InstancedBufferGeometry;
  attributes: Map<Rows, InstancedBufferAttribute>;
}

/**
 * A level for `WebGPURenderer`. That keeps its state for each object, and draws shadow maps from inside a draw, so the
 * rows go on an object of their own. It is in no scene, and no hook is given it.
 */
export class NodeLevel extends Level {
  #packed: Packed | undefined;
  #gathered: unknown[] = [];

  draw(ids: Uint32Array, { submit }: Draw): void {
    if (ids.length === 0) return;
    if (!this.#packed || this.#packed.mesh.instanceMatrix.count < ids.length) {
      this.dispose();
      this.#packed = this.#allocate(ids.length);
    }
    const { mesh, geometry, attributes } = this.#packed;
    const inputs = [ids, mesh, ...[...attributes.keys()].map(({ version }) => version)];
    const isGathered = inputs.every((input, i) => input === this.#gathered[i]);
    this.#gathered = inputs;
    for (const [rows, attribute] of attributes) {
      if (!isGathered) rows.gather(ids, attribute.array);
      attribute.clearUpdateRanges();
      // Older releases would upload the range of the frame before.
      if (release() >= 186) attribute.addUpdateRange(0, ids.length * attribute.itemSize);
      attribute.needsUpdate = true;
    }
    // Up to r187 the geometry's count is drawn, and from r188 the mesh's.
    geometry.instanceCount = ids.length;
    if (release() >= 188) mesh.count = ids.length;
    submit(mesh, geometry);
  }

  dispose(): void {
    if (!this.#packed) return;
    const { mesh, geometry, attributes } = this.#packed;
    this.#packed = undefined;
    // Older releases would free the shared vertex buffers too. There the garbage collector frees ours.
    if (!isRecent()) return;
    mesh.dispatchEvent({ type: 'dispose' });
    for (const attribute of attributes.values()) attribute.dispose();
    Object.assign(geometry, { attributes: {}, index: null }).dispose();
  }

  #allocate(count: number): Packed {
    let capacity = LEAST_CAPACITY;
    while (capacity < count) capacity *= GROWTH;
    capacity = Math.max(Math.min(capacity, this.mesh.instanceMatrix.count), count, isRecent() ? 2 : LEAST_CAPACITY);

    const attributes = new Map<Rows, InstancedBufferAttribute>();
    const byName: Record<string, InstancedBufferAttribute> = {};
    for (const [name, rows] of this.rows) {
      byName[name] = attributes.get(rows) ?? packedAttribute(rows, capacity);
      attributes.set(rows, byName[name]);
    }
    const { instanceMatrix, instanceColor = null, ...ofGeometry } = byName;
    const geometry = new InstancedBufferGeometry();
    this.share(geometry as BufferGeometry, ofGeometry);

    const { id, uuid } = new Object3D();
    const own = { id, uuid, geometry, instanceMatrix, instanceColor, count: capacity, _listeners: {} };
    // With perCameraFrustumCulled, the back end tests the object's sphere again for each camera of an array.
    return { mesh: inheriting(this.mesh, { ...own, static: false, frustumCulled: false }), geometry, attributes };
  }
}

function packedAttribute({ array, attribute }: Rows, capacity: number): InstancedBufferAttribute {
  const values = new (array.constructor as new (length: number) => TypedArray)(capacity * attribute.itemSize);
  const packed = new InstancedBufferAttribute(values, attribute.itemSize, attribute.normalized);
  if ('gpuType' in attribute) packed.gpuType = attribute.gpuType;
  if ('isFloat16BufferAttribute' in attribute) Object.assign(packed, { isFloat16BufferAttribute: true });
  // With any other usage, older releases upload new matrices a frame late.
  return packed.setUsage(DynamicDrawUsage);
}
