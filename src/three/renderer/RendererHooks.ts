import {
  type Camera,
  type Frustum,
  type Object3D,
  type RenderTarget,
  type Scene,
  Vector4,
  type WebGLRenderer,
} from 'three';
import { MaterialJudge } from '../materials/MaterialJudge.js';
import { isShadowMaterial } from '../materials/NodePrograms.js';
import { usesOwn } from '../stock.js';
import type { CulledMesh, ScenePass, ScenePhases } from './cullers.js';
import { DepthWatch } from './DepthWatch.js';
import { Edits } from './Edits.js';
import { groupOf, lendChildren } from './lendChildren.js';
import { isWebGL, type Renderer } from './pass.js';
import type { Treatment } from './walk.js';
import { type RenderEvents, wrapNodeRenderer, wrapWebGLRenderer } from './wrap.js';

interface OpenPass extends ScenePass {
  /** Set once a phase of it has run for this pass. */
  scene?: ScenePhases;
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
  readonly #scenes = new WeakMap<Object3D, ScenePhases>();
  readonly #meshes = new WeakMap<Object3D, CulledMesh>();
  readonly #meshList = new Set<WeakRef<CulledMesh>>();
  readonly #passes: OpenPass[] = [];
  readonly #depthWatch: DepthWatch;
  #cullers = 0;
  /** The innermost render under way. */
  pass: OpenPass | undefined;
  /** That of the last outermost render. */
  lastTarget: RenderTarget | null = null;

  static of(renderer: Renderer): RendererHooks {
    const hooks = hooksOf.get(renderer) ?? new RendererHooks(renderer);
    hooksOf.set(renderer, hooks);
    return hooks;
  }

  private constructor(renderer: Renderer) {
    this.#renderer = renderer;
    this.#depthWatch = new DepthWatch(renderer);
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
  addScene(scene: Scene, culled: ScenePhases): () => void {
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
    this.#depthWatch.noteClear();
    const pass: OpenPass = {
      renderer: this.#renderer,
      root,
      depth: this.#passes.length,
      edits: new Edits(),
      walkEdits: new Edits(),
      isInterrupted: false,
      draws: 0,
      camera,
      viewport: [0, 0],
      own: [],
      prepared: new Map(),
    };
    this.#passes.push(pass);
    this.pass = pass;
    if (outer) outer.isInterrupted = true;
    else this.lastTarget = (this.#renderer as WebGLRenderer).getRenderTarget();
    try {
      if (root?.isObject3D && camera?.isCamera) this.#awaitWalk(pass);
      return render();
    } finally {
      pass.walkEdits.undo();
      pass.edits.undo();
      pass.scene?.endPass(pass);
      this.#depthWatch.stop(pass);
      this.#passes.pop();
      this.pass = outer;
      if (outer) outer.isInterrupted = false;
      if (this.#cullers === 0 && !outer) this.#stop();
    }
  }

  beforeShadowWalk(frustum: Frustum): void {
    const pass = this.pass as OpenPass;
    pass.walkEdits.undo();
    pass.walk = pass.scene?.cullShadowPass(pass, frustum);
    this.#beginWalk(pass, []);
  }

  beforeDraw(object: Object3D): Treatment {
    const { pass } = this;
    if (pass) pass.draws++;
    if (!pass?.walk) return 'draw';
    const { walk } = pass;
    const treatment = walk.treat(object, pass.isDepthCleared === true);
    if (walk.mayBeRevealed && treatment === 'draw') this.#depthWatch.noteDraw(pass);
    return treatment;
  }

  culledMesh(object: Object3D): CulledMesh | undefined {
    const prepared = this.pass?.prepared;
    return prepared?.size ? prepared.get(object) : undefined;
  }

  /**
   * Other code may have wrapped `render` before we did, and change the scene after our wrapper has run. So we act at the
   * two calls that the renderer makes just before it walks: `updateMatrixWorld` and the scene's `onBeforeRender`.
   */
  #awaitWalk(pass: OpenPass): void {
    const root = pass.root as Scene;
    const scene = this.#scenes.get(root);
    const isResting = scene?.isResting;
    if (isResting) {
      pass.scene = scene;
      scene.restPass(pass);
    }
    // A hook may dispose of the culler.
    const culledScene = (): ScenePhases | undefined => (isResting ? undefined : this.#scenes.get(root));
    if (!culledScene() && this.#meshList.size === 0) return;
    if (!root.isScene && !root.matrixWorldAutoUpdate) {
      this.#cull(pass);
      return;
    }

    const { updateMatrixWorld, onBeforeRender } = root;
    const hasHook = usesOwn(root, 'onBeforeRender');
    let isSynced = false;
    let isWaiting = true;
    const onUpdate = (force?: boolean): void => {
      const phases = force || this.pass !== pass ? undefined : culledScene();
      // `sync` must find the scene's real method.
      root.updateMatrixWorld = updateMatrixWorld;
      try {
        if (phases) phases.sync(true);
        else root.updateMatrixWorld(force);
      } finally {
        if (isWaiting) root.updateMatrixWorld = onUpdate;
      }
      isSynced = !!phases;
      if (root.isScene) return;
      pass.walkEdits.undo();
      this.#cull(pass);
    };
    const onHook: Scene['onBeforeRender'] = (...args) => {
      pass.walkEdits.undo();
      onBeforeRender.apply(root, args);
      // Other code may have kept this function, and call it in a later render.
      if (this.pass !== pass) return;
      // With a headset, this is not the camera that `render` was given.
      pass.camera = args[2];
      pass.scene ??= culledScene();
      if (hasHook || !isSynced || !root.matrixWorldAutoUpdate) culledScene()?.sync(false);
      this.#cull(pass, culledScene());
    };
    pass.walkEdits.onUndo(() => {
      isWaiting = false;
    });
    pass.walkEdits.override(root, 'updateMatrixWorld', onUpdate);
    if (root.isScene) pass.walkEdits.override(root, 'onBeforeRender', onHook);
  }

  #cull(pass: OpenPass, scene?: ScenePhases): void {
    const { root } = pass;
    pass.viewport = viewportOf(this.#renderer);
    if (isShadowMaterial((root as Scene).overrideMaterial)) {
      const outer = this.#passes[pass.depth - 1];
      pass.viewer = outer?.viewer ?? outer ?? pass;
    }
    const everyOwn = this.#liveMeshes();
    pass.own = everyOwn.filter(({ mesh }) => isWalked(mesh, root));
    pass.walk = scene?.cullPass(pass);
    if (pass.walk?.mayBeRevealed) this.#depthWatch.start(pass);

    const chosen = scene?.chooseInstanced(pass).filter(({ mesh }) => isWalked(mesh, root)) ?? [];
    const uploads: Object3D[] = [];
    for (const culled of [...pass.own, ...chosen]) {
      if (!culled.prepare(pass, uploads)) continue;
      pass.prepared.set(culled.mesh, culled);
      for (const level of culled.levelObjects ?? []) pass.prepared.set(level, culled);
    }
    for (const culled of everyOwn) culled.guard?.(pass);
    for (const culled of scene?.meshes() ?? []) culled.guard?.(pass);
    this.#beginWalk(pass, uploads);
  }

  #beginWalk(pass: OpenPass, uploads: Object3D[]): void {
    const { root, walk, walkEdits } = pass;
    const afterScene: Object3D[] = [];
    for (const culled of pass.own) culled.beforeWalk?.(pass, afterScene);
    if (!root.visible) return;
    if (uploads.length > 0 || afterScene.length > 0) {
      const groupOrder = 'isGroup' in root && root.layers.test(pass.camera.layers) ? root.renderOrder : 0;
      lendChildren(root, [...uploads, groupOf(walk?.list ?? root.children, groupOrder), ...afterScene], walkEdits);
    } else if (walk?.list) lendChildren(root, walk.list, walkEdits);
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
    this.#depthWatch.dispose();
    MaterialJudge.of(this.#renderer).dispose();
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

function viewportOf(renderer: Renderer): [number, number] {
  // Both kinds of renderer have the methods that the second branch calls.
  const common = renderer as WebGLRenderer;
  const target = common.getRenderTarget();
  if (isWebGL(renderer)) renderer.getCurrentViewport(rectangle);
  else if (target) rectangle.copy(target.viewport);
  else common.getViewport(rectangle).multiplyScalar(common.getPixelRatio()).floor();
  return [rectangle.width, rectangle.height];
}
