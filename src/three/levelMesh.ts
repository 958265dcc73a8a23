import {
  BufferGeometry,
  DataTexture,
  FloatType,
  type InstancedBufferAttribute,
  InstancedMesh,
  type InstancedMeshJSON,
  type JSONMeta,
  Object3D,
  RedFormat,
} from 'three';
import { gatherRows } from './gather.js';
import { type Attribute, InstanceStream, instanceDataOf } from './instanceStream.js';
import type { DetailLevel } from './options.js';

const FOLLOWED = [
  'boundingBox',
  'boundingSphere',
  'castShadow',
  'customDepthMaterial',
  'customDistanceMaterial',
  'layers',
  'matrixWorld',
  'morphTargetInfluences',
  'receiveShadow',
  'renderOrder',
  'userData',
] as const;

/** Ignores assignments: code that walks the scene and sets a property has set it on the mesh already. */
export function pinProperty(object: object, name: string, get: () => unknown): void {
  Object.defineProperty(object, name, { get, set() {}, configurable: true, enumerable: true });
}

/**
 * A child that draws one level's instances in the mesh's place. The mesh keeps its own arrays, in its own order,
 * so `setMatrixAt`, `count` and picking mean what they did.
 */
export class LevelMesh extends InstancedMesh {
  readonly #gl: WebGL2RenderingContext;
  readonly #mesh: InstancedMesh;
  readonly #standIns = new WeakMap<BufferGeometry, BufferGeometry>();
  #streams = new Map<Attribute, InstanceStream>();

  constructor(gl: WebGL2RenderingContext, mesh: InstancedMesh, level?: DetailLevel) {
    super(mesh.geometry, level?.material ?? mesh.material, 0);
    this.#gl = gl;
    this.#mesh = mesh;
    pinProperty(this, 'frustumCulled', () => false);
    for (const name of FOLLOWED) pinProperty(this, name, () => mesh[name]);
    if (!level?.material) pinProperty(this, 'material', () => mesh.material);
    // The renderer reads this just before it looks for new attributes, in shadow passes too.
    pinProperty(this, 'geometry', () => this.#follow(level?.geometry ?? mesh.geometry));
  }

  /** Makes the next draw show these instances of the mesh. */
  show(ids: Uint32Array): void {
    this.count = ids.length;
    for (const stream of this.#streams.values()) stream.upload(ids);

    const weights = this.#mesh.morphTexture?.image;
    if (this.morphTexture?.image.data && weights?.data) {
      const layout = { size: weights.width, stride: weights.width, offset: 0, divisor: 1 };
      gatherRows(weights.data as Float32Array, layout, ids, this.morphTexture.image.data as Float32Array);
      this.morphTexture.needsUpdate = true;
    }
  }

  /** For when the context has been restored: their buffers went with the old one. */
  forgetStreams(): void {
    this.#streams.clear();
  }

  /** Gives each instanced attribute that the mesh has now a stream, and returns a geometry that reads from them. */
  #follow(source: BufferGeometry): BufferGeometry {
    const mesh = this.#mesh;
    const streams = new Map<Attribute, InstanceStream>();
    const streamOf = (attribute: Attribute): InstancedBufferAttribute | undefined => {
      const data = instanceDataOf(attribute);
      if (!data) return undefined;
      const known = streams.get(attribute) ?? this.#streams.get(attribute);
      const stream = known ?? new InstanceStream(this.#gl, attribute, data);
      streams.set(attribute, stream);
      // The renderer takes a GLBufferAttribute anywhere, though the types allow it in few places.
      return stream as unknown as InstancedBufferAttribute;
    };

    this.instanceMatrix = streamOf(mesh.instanceMatrix) ?? mesh.instanceMatrix;
    this.instanceColor = mesh.instanceColor && (streamOf(mesh.instanceColor) ?? mesh.instanceColor);
    const streamed: Record<string, Attribute> = {};
    for (const [name, attribute] of Object.entries({ ...mesh.geometry.attributes, ...source.attributes })) {
      const stream = streamOf(attribute);
      if (stream) streamed[name] = stream;
    }
    for (const [attribute, stream] of this.#streams) if (!streams.has(attribute)) stream.dispose();
    this.#streams = streams;
    this.#followMorphTexture(source);
    if (Object.keys(streamed).length === 0) return source;

    const { attributes, index, groups, drawRange, morphAttributes, morphTargetsRelative } = source;
    const shared = { index, groups, drawRange, morphAttributes, morphTargetsRelative };
    const standIn = this.#standIns.get(source) ?? createStandIn(source);
    this.#standIns.set(source, standIn);
    return Object.assign(standIn, shared, { attributes: { ...attributes, ...streamed } });
  }

  #followMorphTexture(source: BufferGeometry): void {
    const wanted = Object.keys(source.morphAttributes).length > 0 ? this.#mesh.morphTexture?.image : undefined;
    const present = this.morphTexture?.image;
    if (wanted?.width === present?.width && wanted?.height === present?.height) return;
    this.morphTexture?.dispose();
    this.morphTexture = wanted
      ? new DataTexture(
          new Float32Array(wanted.width * wanted.height),
          wanted.width,
          wanted.height,
          RedFormat,
          FloatType,
        )
      : null;
  }

  override dispose(): void {
    for (const stream of this.#streams.values()) stream.dispose();
    this.#streams.clear();
    super.dispose();
  }

  // To everything but the renderer, the mesh is the real thing and this is an empty node.

  override computeBoundingBox(): void {
    this.#mesh.computeBoundingBox();
  }

  override computeBoundingSphere(): void {
    this.#mesh.computeBoundingSphere();
  }

  override raycast(): void {}

  override updateMatrixWorld(): void {}

  override updateWorldMatrix(): void {}

  override clone(): this {
    return new Object3D() as this;
  }

  override toJSON(meta?: JSONMeta): InstancedMeshJSON {
    return new Object3D().toJSON(meta) as InstancedMeshJSON;
  }
}

/** A geometry to share the vertex buffers of `source`. Disposing of it frees them, so that waits for `source`. */
function createStandIn(source: BufferGeometry): BufferGeometry {
  const standIn = new BufferGeometry();
  source.addEventListener('dispose', () => {
    standIn.attributes = source.attributes;
    standIn.dispose();
  });
  return standIn;
}
