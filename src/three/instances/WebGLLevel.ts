import {
  BufferGeometry,
  DataTexture,
  FloatType,
  type InstancedBufferAttribute,
  type InstancedMesh,
  type Material,
  Mesh,
  type Object3D,
  RedFormat,
  Sphere,
  type WebGLRenderer,
} from 'three';
import type { Draw } from '../renderer/cullers.js';
import type { Pass } from '../renderer/pass.js';
import { usesOwn } from '../stock.js';
import { gatherRows } from './gather.js';
import { InstanceStream } from './instanceStream.js';
import { Level } from './Level.js';
import type { Rows } from './rows.js';

/** An object that the renderer uploads the geometry of, and does not draw. */
function uploaderOf(geometry: BufferGeometry): Mesh {
  const uploader = new Mesh(geometry, { visible: false } as Material);
  uploader.layers.test = () => true;
  // With a sphere of its own, the renderer does not compute the geometry's.
  return Object.assign(uploader, { frustumCulled: false, boundingSphere: new Sphere() });
}

/** The renderer looks for `instanceMatrix` in the geometry first, so the user's own mesh is drawn, with this geometry. */
export class WebGLLevel extends Level {
  readonly #streams: Record<string, InstanceStream> = {};
  readonly #geometry = new BufferGeometry();
  readonly #uploaders: Object3D[];
  readonly #isContextAlive: () => boolean;
  #weights: DataTexture | null = null;

  constructor(renderer: WebGLRenderer, mesh: InstancedMesh, source: BufferGeometry, rows: Map<string, Rows>) {
    super(mesh, source, rows, renderer.properties);
    const { properties } = renderer;
    this.#isContextAlive = () => renderer.properties === properties;
    const gl = renderer.getContext() as WebGL2RenderingContext;
    for (const [name, each] of rows) this.#streams[name] = new InstanceStream(gl, each);
    this.share(this.#geometry, this.#streams);
    this.#uploaders = [uploaderOf(source), uploaderOf(this.#geometry)];
  }

  override prepare({ walkEdits }: Pass, uploads: Object3D[]): void {
    uploads.push(...this.#uploaders);
    // Spares three.js the upload of every instance, unless a callback waits for it.
    for (const name of ['instanceMatrix', 'instanceColor'] as const) {
      const attribute = this.mesh[name];
      if (!attribute || attribute !== this.rows.get(name)?.attribute || usesOwn(attribute, 'onUploadCallback'))
        continue;
      walkEdits.set(this.mesh, name, this.#streams[name] as unknown as InstancedBufferAttribute);
    }
  }

  draw(ids: Uint32Array, { submit }: Draw): void {
    const { mesh } = this;
    const { count, morphTexture } = mesh;
    for (const name in this.#streams) this.#streams[name].upload(ids);
    mesh.morphTexture = morphTexture && this.#gatherWeights(morphTexture, ids);
    mesh.count = ids.length;
    try {
      submit(mesh, this.#geometry);
    } finally {
      mesh.count = count;
      mesh.morphTexture = morphTexture;
    }
  }

  dispose(): void {
    // The buffers of a lost context went with it, and the restored one takes deleting them for an error.
    if (!this.#isContextAlive()) return;
    for (const stream of Object.values(this.#streams)) stream.dispose();
    // Disposing of a geometry frees the buffers of its attributes, and the source still needs these.
    Object.assign(this.#geometry, { attributes: {}, index: null }).dispose();
    this.#weights?.dispose();
  }

  #gatherWeights({ image: { data, width, height } }: DataTexture, ids: Uint32Array): DataTexture {
    if (this.#weights?.image.width !== width || this.#weights.image.height !== height) {
      this.#weights?.dispose();
      this.#weights = new DataTexture(new Float32Array(width * height), width, height, RedFormat, FloatType);
    }
    const layout = { size: width, stride: width, offset: 0, divisor: 1 };
    gatherRows(data as Float32Array, layout, ids, this.#weights.image.data as Float32Array);
    this.#weights.needsUpdate = true;
    return this.#weights;
  }
}
