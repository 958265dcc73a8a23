import {
  BufferGeometry,
  DataTexture,
  FloatType,
  type InstancedMesh,
  type Material,
  Mesh,
  type Object3D,
  RedFormat,
  Sphere,
  type WebGLRenderer,
} from 'three';
import type { Draw } from '../renderer/cullers.js';
import { gatherRows } from './gather.js';
import { InstanceStream } from './instanceStream.js';
import { Level } from './Level.js';
import type { Rows } from './rows.js';

/** An object that is not drawn. By walking it, the renderer learns of its geometry, and frees its state with that. */
function uploaderOf(geometry: BufferGeometry): Mesh {
  const uploader = new Mesh(geometry, { visible: false } as Material);
  uploader.layers.enableAll();
  // With a sphere of its own, the renderer does not compute the geometry's.
  return Object.assign(uploader, { frustumCulled: false, boundingSphere: new Sphere() });
}

/** The renderer looks for `instanceMatrix` in the geometry first, so the user's own mesh is drawn, with this geometry. */
export class WebGLLevel extends Level {
  readonly #streams: Record<string, InstanceStream> = {};
  readonly #geometry = new BufferGeometry();
  readonly #isContextAlive: () => boolean;
  #isKnownToRenderer = false;
  #weights: DataTexture | null = null;

  constructor(renderer: WebGLRenderer, mesh: InstancedMesh, source: BufferGeometry, rows: Map<string, Rows>) {
    super(mesh, source, rows);
    const { properties } = renderer;
    this.#isContextAlive = () => renderer.properties === properties;
    const gl = renderer.getContext() as WebGL2RenderingContext;
    for (const [name, each] of rows) this.#streams[name] = new InstanceStream(gl, each);
    this.share(this.#geometry, this.#streams);
  }

  override prepare(uploads: Object3D[]): void {
    if (!this.#isKnownToRenderer) uploads.push(uploaderOf(this.#geometry));
    this.#isKnownToRenderer = true;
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
