import { type Camera, type Frustum, type Object3D, type Scene, Vector4, type WebGLRenderer } from 'three';
import { usesOwn } from '../stock.js';
import type { CulledMesh, CulledScene } from './cullers.js';
import { Edits } from './Edits.js';
import { isWebGL, type Pass, type Renderer } from './pass.js';
import { createStep } from './Step.js';
import { type RenderEvents, wrapNodeRenderer, wrapWebGLRenderer } from './wrap.js';

interface OpenPass extends Pass {
  scene?: CulledScene;
  /** Those with an `InstanceCuller`. */
  own: CulledMesh[];
  prepared: Map<Object3D, CulledMesh>;
}

const hooksOf = /* @__PURE__ */ new WeakMap<Renderer, RendererHooks>();
const rectangle = /* @__PURE__ */ new Vector4();

/**
 * Runs all the cullers of one renderer, from inside its `render`. They change the user's objects only there, and only
 * through `Edits`. It holds meshes and scenes weakly, so that one which the user forgets is collected.
 */
export class RendererHooks implements RenderEvents {
  readonly #renderer: Renderer;
  readonly #unwrap: () => void;
  readonly #scenes = new WeakMap<Object3D, CulledScene>();
  readonly #meshes = new WeakMap<Object3D, CulledMesh>();
  readonly #meshList = new Set<WeakRef<CulledMesh>>();
  readonly #passes: OpenPass[] = [];
  readonly #realChildren = createStep(() => this.#realChildren.children);
  readonly #endOfWalk = createStep(() => void this.pass?.walkEdits.undo());
  #cullers = 0;
  /** The innermost render under way. */
  pass: OpenPass | undefined;

  static of(renderer: Renderer): RendererHooks {
    const hooks = hooksOf.get(renderer) ?? new RendererHooks(renderer);
    hooksOf.set(renderer, hooks);
    return hooks;
  }

  private constructor(renderer: Renderer) {
    this.#renderer = renderer;
    this.#unwrap = isWebGL(renderer) ? wrapWebGLRenderer(renderer, this) : wrapNodeRenderer(renderer, this);
  }

  has(object: Object3D): boolean {
    return this.#scenes.has(object) || this.#meshes.has(object);
  }

  /** Returns a function that removes it again. */
  addMesh(culled: CulledMesh): () => void {
    const reference = new WeakRef(culled);
    this.#meshes.set(culled.mesh, culled);
    this.#meshList.add(reference);
    this.#cullers++;
    return () => {
      this.#meshes.delete(culled.mesh);
      this.#meshList.delete(reference);
      this.#release();
    };
  }

  /** Returns a function that removes it again. */
  addScene(scene: Scene, culled: CulledScene): () => void {
    this.#scenes.set(scene, culled);
    this.#cullers++;
    return () => {
      this.#scenes.delete(scene);
      this.#release();
    };
  }

  render<Result>(root: Object3D, camera: Camera, render: () => Result): Result {
    const outer = this.pass;
    outer?.walkEdits.undo();
    const pass: OpenPass = {
      renderer: this.#renderer,
      root,
      depth: this.#passes.length,
      edits: new Edits(),
      walkEdits: new Edits(),
      isInterrupted: false,
      camera,
      viewport: [0, 0],
      scene: this.#scenes.get(root),
      own: [],
      prepared: new Map(),
    };
    this.#passes.push(pass);
    this.pass = pass;
    if (outer) outer.isInterrupted = true;
    try {
      if (root?.isObject3D && camera?.isCamera) this.#begin(pass);
      return render();
    } finally {
      pass.walkEdits.undo();
      pass.edits.undo();
      this.#passes.pop();
      this.pass = outer;
      if (outer) outer.isInterrupted = false;
      if (this.#cullers === 0 && !outer) this.#stop();
    }
  }

  beforeShadowWalk(frustum: Frustum): void {
    const pass = this.pass as OpenPass;
    pass.walkEdits.undo();
    pass.scene?.cutForShadow(pass, pass.own, frustum);
    for (const culled of pass.prepared.values()) culled.beforeWalk?.(pass);
  }

  culledMesh(object: Object3D): CulledMesh | undefined {
    const prepared = this.pass?.prepared;
    return prepared?.size ? prepared.get(object) : undefined;
  }

  #begin(pass: OpenPass): void {
    const scene = pass.root as Scene;
    if (!scene.isScene) {
      this.#beforeWalk(pass, false);
      return;
    }
    // The scene's hook is the last of the user's code to run before the walk, and is told the camera of a headset.
    const untilHook = new Edits();
    const hasHook = usesOwn(scene, 'onBeforeRender');
    pass.edits.onUndo(() => untilHook.undo());
    if (pass.scene?.beforeRender()) untilHook.set(scene, 'matrixWorldAutoUpdate', false);
    untilHook.override(scene, 'onBeforeRender', (...args) => {
      untilHook.undo();
      scene.onBeforeRender(...args);
      pass.camera = args[2];
      pass.scene = this.#scenes.get(scene);
      this.#beforeWalk(pass, hasHook);
    });
  }

  #beforeWalk(pass: OpenPass, mayHaveChanged: boolean): void {
    const { root, walkEdits } = pass;
    pass.viewport = viewportOf(this.#renderer);
    if (isShadowRender(root)) {
      const outer = this.#passes[pass.depth - 1];
      pass.viewer = outer?.viewer ?? outer ?? pass;
    }

    const everyOwn = this.#liveMeshes();
    pass.own = everyOwn.filter(({ mesh }) => isWalked(mesh, root));
    const chosen = pass.scene?.cutForCamera(pass, pass.own, mayHaveChanged) ?? [];
    const uploads: Object3D[] = [];
    for (const culled of [...pass.own, ...chosen.filter(({ mesh }) => isWalked(mesh, root))]) {
      if (culled.prepare(pass, uploads)) pass.prepared.set(culled.mesh, culled);
    }
    for (const culled of everyOwn) culled.guard?.(pass);
    for (const culled of pass.scene?.meshes() ?? []) culled.guard?.(pass);
    if (!pass.scene && pass.prepared.size === 0) return;

    for (const culled of pass.prepared.values()) culled.beforeWalk?.(pass);
    walkEdits.set(this.#realChildren, 'children', root.children);
    walkEdits.set(root, 'children', [...uploads, this.#realChildren, this.#endOfWalk]);
  }

  #liveMeshes(): CulledMesh[] {
    const live: CulledMesh[] = [];
    for (const reference of this.#meshList) {
      const culled = reference.deref();
      if (culled) live.push(culled);
      else if (this.#meshList.delete(reference)) this.#cullers--;
    }
    return live;
  }

  #release(): void {
    if (--this.#cullers === 0 && !this.pass) this.#stop();
  }

  #stop(): void {
    this.#unwrap();
    if (hooksOf.get(this.#renderer) === this) hooksOf.delete(this.#renderer);
  }
}

/** Whether the renderer reaches the object each frame. A render bundle is recorded once, and played back. */
function isWalked(object: Object3D, root: Object3D): boolean {
  for (let at: Object3D | null = object; at?.visible && !('isBundleGroup' in at); at = at.parent) {
    if (at === root) return true;
  }
  return false;
}

/** `WebGPURenderer` draws a shadow map by rendering the scene again, with a material of its own. */
function isShadowRender(root: Object3D): boolean {
  const material = (root as Scene).overrideMaterial;
  return !!material && ('isShadowPassMaterial' in material || 'isShadowNodeMaterial' in material);
}

function viewportOf(renderer: Renderer): [number, number] {
  // Both kinds of renderer have the methods that the second branch calls.
  const common = renderer as WebGLRenderer;
  const target = common.getRenderTarget();
  if (isWebGL(renderer)) renderer.getCurrentViewport(rectangle);
  else if (target) rectangle.copy(target.viewport);
  else common.getViewport(rectangle).multiplyScalar(common.getPixelRatio()).floor();
  return [rectangle.width, rectangle.height];
}
