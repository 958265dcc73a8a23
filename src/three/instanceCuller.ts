import { type Camera, type InstancedMesh, Vector2, Vector4, type WebGLRenderer } from 'three';
import { LevelMesh, pinProperty } from './levelMesh.js';
import { checkOptions, type InstanceCullerOptions } from './options.js';
import { type Pass, Selection } from './selection.js';

const culledMeshes = /* @__PURE__ */ new WeakSet<InstancedMesh>();

/** Keeps the renderer from drawing the mesh, but not its children, and leaves picking alone. Returns the undoing. */
function hideFromRenderer(mesh: InstancedMesh): () => void {
  // Before r186 an object has no say in the frustum test.
  const pinned =
    'intersectsFrustum' in mesh ? { frustumCulled: true, intersectsFrustum: () => false } : { isMesh: false };
  const before = Object.getOwnPropertyDescriptors(mesh as object);
  for (const [name, value] of Object.entries(pinned)) pinProperty(mesh, name, () => value);
  return () => {
    for (const name of Object.keys(pinned)) {
      if (before[name]) Object.defineProperty(mesh, name, before[name]);
      else Reflect.deleteProperty(mesh, name);
    }
  };
}

/**
 * Makes an `InstancedMesh` draw only the instances that each camera and each shadow can see, at a level of detail
 * that suits their size on screen. Go on using the mesh as before: there is nothing to call each frame.
 */
export class InstanceCuller {
  /** How many instances the last camera drew at each level. The mesh's own geometry is first. */
  readonly counts: number[];
  readonly #renderer: WebGLRenderer;
  readonly #mesh: InstancedMesh;
  readonly #selection: Selection;
  readonly #levels: LevelMesh[];
  readonly #viewports = new WeakMap<Camera, Pass['viewport']>();
  #reveal: (() => void) | undefined;

  constructor(renderer: WebGLRenderer, mesh: InstancedMesh, options: InstanceCullerOptions = {}) {
    if (typeof renderer?.getCurrentViewport !== 'function') {
      throw new TypeError('InstanceCuller: the first argument must be a WebGLRenderer.');
    }
    if (!mesh?.isInstancedMesh) throw new TypeError('InstanceCuller: the second argument must be an InstancedMesh.');
    if (culledMeshes.has(mesh))
      throw new Error('InstanceCuller: this mesh has a culler already. Dispose of that first.');
    checkOptions(options);
    const levels = [...(options.levels ?? [])];

    this.#renderer = renderer;
    this.#mesh = mesh;
    this.#selection = new Selection(mesh, { ...options, levels });
    const gl = renderer.getContext() as WebGL2RenderingContext;
    this.#levels = [undefined, ...levels].map((level) => new LevelMesh(gl, mesh, level));
    this.counts = this.#levels.map(() => 0);
    for (const [index, level] of this.#levels.entries()) this.#hook(level, index);

    mesh.add(...this.#levels);
    this.#reveal = hideFromRenderer(mesh);
    culledMeshes.add(mesh);
    mesh.addEventListener('dispose', this.dispose);
    renderer.domElement.addEventListener('webglcontextrestored', this.#onContextRestored);
  }

  /** Frees what the culler made, and lets the mesh draw all its instances again. Disposing of the mesh calls this. */
  readonly dispose = (): void => {
    if (!this.#reveal) return;
    this.#reveal();
    this.#reveal = undefined;
    culledMeshes.delete(this.#mesh);
    this.#mesh.removeEventListener('dispose', this.dispose);
    this.#renderer.domElement.removeEventListener('webglcontextrestored', this.#onContextRestored);
    for (const level of this.#levels) level.removeFromParent().dispose();
    this.#selection.dispose();
  };

  readonly #onContextRestored = (): void => {
    for (const level of this.#levels) level.forgetStreams();
  };

  #hook(level: LevelMesh, index: number): void {
    const mesh = this.#mesh;
    const show = (renderer: WebGLRenderer, pass: Pass): void => {
      if (renderer !== this.#renderer) {
        throw new Error('InstanceCuller: the mesh is being drawn by another renderer than the one it was given.');
      }
      level.show(this.#selection.select(pass)[index]);
    };

    level.onBeforeRender = (renderer, scene, camera, ...rest) => {
      mesh.onBeforeRender(renderer, scene, camera, ...rest);
      const { width, height } = renderer.getCurrentViewport(new Vector4());
      this.#viewports.set(camera, [width, height]);
      show(renderer, { camera, viewport: [width, height] });
      this.counts[index] = level.count;
    };
    level.onBeforeShadow = (renderer, object, camera, shadowCamera, ...rest) => {
      mesh.onBeforeShadow(renderer, object, camera, shadowCamera, ...rest);
      // The current viewport is the shadow map's. The camera's is known only from its last picture.
      const viewport = this.#viewports.get(camera) ?? renderer.getDrawingBufferSize(new Vector2()).toArray();
      show(renderer, { camera, viewport, shadowCamera });
    };
    level.onAfterRender = (...args) => mesh.onAfterRender(...args);
    level.onAfterShadow = (...args) => mesh.onAfterShadow(...args);
  }
}
