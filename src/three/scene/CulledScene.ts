import type { Frustum, Object3D, Scene } from 'three';
import { CulledPass } from '../../scene/CulledPass.js';
import { FrameLog } from '../../scene/FrameLog.js';
import { PassCuller } from '../../scene/PassCuller.js';
import { SceneBackoff } from '../../scene/SceneBackoff.js';
import { emptyStats } from '../../scene/stats.js';
import { Trait } from '../../scene/Trait.js';
import type { View } from '../../scene/View.js';
import type { SceneCullerOptions } from '../options.js';
import type { CulledMesh, ScenePass, ScenePhases } from '../renderer/cullers.js';
import type { Blocker, Pass } from '../renderer/pass.js';
import type { Walk } from '../renderer/walk.js';
import { ShadowCasters } from '../shadows/ShadowCasters.js';
import { numbersOf } from './MaterialState.js';
import { RecordReader, SharedStates } from './RecordReader.js';
import { isStockLod, Routes, updateLods } from './Routes.js';
import { frustaOf, hasStandardPipeline, readView } from './readView.js';
import { VIEW } from './reasons.js';
import { SceneInstances } from './SceneInstances.js';
import { SceneMirror } from './SceneMirror.js';
import { Role, type SceneNode } from './SceneNode.js';
import { ShortWalk } from './ShortWalk.js';
import { StandIns } from './StandIns.js';
import { casterRules, walkRules } from './walkRules.js';

/** A pass that is being drawn. */
interface OpenPass {
  readonly culled: CulledPass;
  readonly routes: Routes;
  /** Those whose sphere is in the frustum. There are none if the pass is left to three.js. */
  nodes?: readonly SceneNode[];
}

/**
 * One frame of a culled scene. For each render, `RendererHooks` calls `sync`, `cullPass`, `chooseInstanced`, then
 * `cullShadowPass` for each shadow map, and last `endPass`. A mirror's render comes in the middle of another.
 */
export class CulledScene implements ScenePhases {
  readonly stats = emptyStats();
  readonly log = new FrameLog();
  readonly mirror: SceneMirror;
  readonly states = new SharedStates();
  readonly core: PassCuller;
  /** While set, three.js does all as if there were no culler. */
  isPaused = false;
  /** How many renders of the scene have begun. */
  renders = 0;
  readonly instances: SceneInstances;
  readonly #standIns: StandIns;
  readonly #shadows: ShadowCasters | undefined;
  readonly #backoff: SceneBackoff | undefined;
  readonly #open = new Map<Pass, OpenPass>();
  /** The outermost render under way, if it is left to three.js. */
  #restingPass: Pass | undefined;
  #isDisposed = false;

  constructor(
    readonly scene: Scene,
    options: SceneCullerOptions,
  ) {
    const { occlusion = false, occluders = [], minPixels = 0, backOff = true, shadows } = options;
    this.mirror = new SceneMirror(scene, options);
    this.core = new PassCuller({
      choosesOccluders: occlusion,
      hasUserOccluders: occluders.length > 0,
      minPixels,
      backOff,
      shadows,
    });
    this.#shadows = shadows ? new ShadowCasters(scene) : undefined;
    this.instances = new SceneInstances(minPixels);
    this.#standIns = new StandIns(occluders, this.mirror, this.states);
    // These options do more than save time on the main thread, or change what three.js would do.
    const mustFollow = options.static || minPixels > 0 || shadows;
    this.#backoff = backOff && !mustFollow ? new SceneBackoff(this.core) : undefined;
  }

  /** Whether following the scene would cost more than it saves. `restPass` then takes the place of all but `endPass`. */
  get isResting(): boolean {
    return !!this.#restingPass || (!this.isPaused && !!this.#backoff?.isResting);
  }

  restPass(pass: Pass): void {
    this.renders++;
    if (this.#restingPass) return;
    this.#restingPass = pass;
    const { main } = this.log;
    this.#backoff?.noteRest(pass.camera, main);
    Object.assign(this.stats, main?.stats);
  }

  /** Finds what has moved, come or gone. It can do the work of `scene.updateMatrixWorld()` on the way. */
  sync(updatesMatrices: boolean): void {
    if (this.isPaused) {
      if (updatesMatrices) this.scene.updateMatrixWorld();
      return;
    }
    this.mirror.follow(updatesMatrices);
    this.#standIns.sync();
  }

  /** Decides what a camera may see, and gives the renderer that. */
  cullPass(pass: ScenePass): Walk | undefined {
    if (this.isPaused) return undefined;
    this.renders++;
    const { renderer, camera, own } = pass;
    if (pass.viewer) this.#shadows?.noteWalk();
    const view = readView(pass, pass.viewer ? 'shadow' : this.isDrawing ? 'nested' : 'camera');
    const routes = new Routes(camera);
    if (!hasStandardPipeline(renderer)) return this.#leaveAlone(pass, view, routes);

    if (!pass.viewer) updateLods(this.mirror.lods, camera);
    const nodes = this.#inFrustum(pass, view);
    const culled = this.#begin(view, nodes);
    this.#open.set(pass, { culled, routes, nodes });
    if (pass.viewer) return this.#walkCasters(pass, culled, nodes, routes);

    let reader: RecordReader | undefined;
    this.core.cullPass(culled, () => {
      reader = new RecordReader({ renderer, scene: this.scene, camera, view, routes, own }, this.states);
      const records = reader.readAll(nodes);
      return { records, standIns: this.#standIns.read(camera, reader.setting, records) };
    });
    this.#shadows?.beginPass(pass, culled, this.editsItselfInWalk ? undefined : reader);
    if (culled.buffers.length > 0) pass.occlusion = this.#blockerOf(culled, nodes);
    return new ShortWalk(culled, nodes, routes, walkRules(renderer, reader, this.editsItselfInWalk, this.log.frame));
  }

  chooseInstanced(pass: ScenePass): CulledMesh[] {
    const nodes = this.#open.get(pass)?.nodes;
    return nodes ? this.instances.choose(pass, this.mirror.instanced, nodes) : [];
  }

  /** Gives a `WebGLRenderer` the casters in the frustum of one shadow map, or of one face of it. */
  cullShadowPass(pass: ScenePass, { planes }: Frustum): Walk | undefined {
    const open = this.#open.get(pass);
    this.#shadows?.noteWalk();
    // An LOD with an update of its own has run since `sync`.
    if (!open?.nodes || !planes || this.editsItselfInWalk) return undefined;
    const near = this.mirror.index.inFrusta([numbersOf(planes) ?? []], this.#nodesOf(pass.own));
    const casters = near.filter(
      ({ object, role }) => role === Role.Drawn && (object.castShadow || object.receiveShadow),
    );
    const culled = this.#begin({ ...open.culled.view, kind: 'shadow' }, casters);
    return this.#walkCasters(pass, culled, casters, new Routes(pass.camera));
  }

  /** Learns from what the pass drew, and publishes its counts. */
  endPass(pass: Pass): void {
    if (pass === this.#restingPass) {
      this.#restingPass = undefined;
      this.#backoff?.noteDraws(pass.draws);
    }
    const open = this.#open.get(pass);
    if (!open) return;
    this.#open.delete(pass);
    this.#shadows?.endPass(pass);
    this.core.endPass(open.culled);
    if (open.culled === this.log.main) Object.assign(this.stats, open.culled.stats);
    if (this.isDrawing) return;

    this.#backoff?.noteTry(open.culled, this.mirror.movedCount, this.mirror.instanced.size > 0);
    this.instances.endPasses();
    if (this.#isDisposed) this.dispose();
  }

  meshes(): Iterable<CulledMesh> {
    return this.instances.meshes();
  }

  get isDrawing(): boolean {
    return this.#open.size > 0;
  }

  /** Whether the renderer's walk runs code of the user's that may add, remove or hide objects. */
  get editsItselfInWalk(): boolean {
    for (const node of this.mirror.lods) if (!isStockLod(node)) return true;
    return false;
  }

  /** From a hook, it waits for the render to end. */
  dispose(): void {
    this.#isDisposed = true;
    if (this.isDrawing) return;
    this.instances.dispose();
    this.#shadows?.dispose();
    this.core.dispose();
    this.mirror.dispose();
  }

  #begin(view: View, nodes: readonly SceneNode[]): CulledPass {
    let drawn = 0;
    for (const { role } of nodes) if (role === Role.Drawn) drawn++;
    const culled = new CulledPass(view, this.mirror.drawnCount, drawn);
    this.log.add(culled);
    return culled;
  }

  #leaveAlone(pass: Pass, view: View, routes: Routes): undefined {
    const culled = new CulledPass(view, this.mirror.drawnCount, this.mirror.drawnCount);
    culled.whyNoOcclusion = VIEW.pipeline;
    this.log.add(culled);
    this.#open.set(pass, { culled, routes });
    if (!pass.viewer) this.#shadows?.beginPass(pass, culled, undefined);
  }

  #walkCasters(pass: Pass, culled: CulledPass, nodes: readonly SceneNode[], routes: Routes): Walk {
    culled.whyNoOcclusion = VIEW.shadowsKept;
    const reader = this.#shadows?.cull(pass, culled, nodes);
    return new ShortWalk(culled, nodes, routes, casterRules(pass.renderer, reader, this.editsItselfInWalk));
  }

  #inFrustum(pass: ScenePass, { eyes }: View): SceneNode[] {
    const { index, spheres, lods } = this.mirror;
    const frusta = frustaOf(pass, eyes);
    // Releases differ in whether a shadow pass updates an LOD, so that is left to the renderer.
    const always = pass.viewer ? [...this.#nodesOf(pass.own), ...lods] : this.#nodesOf(pass.own);
    spheres.complete(pass.camera);
    return index.inFrusta(frusta, always);
  }

  /** A mesh with an `InstanceCuller` is kept whatever its own sphere says. */
  #nodesOf(own: readonly CulledMesh[]): SceneNode[] {
    return own.flatMap(({ mesh }) => this.mirror.nodeOf(mesh) ?? []);
  }

  #blockerOf(culled: CulledPass, nodes: readonly SceneNode[]): Blocker | undefined {
    if (this.mirror.instanced.size === 0) return undefined;
    const places = new Map<Object3D, number>();
    for (const [place, { hasInstances, judgement }] of culled.records.entries()) {
      if (hasInstances && judgement.traits & Trait.Hideable) places.set(nodes[place].object, place);
    }
    return {
      covers: (mesh) => places.has(mesh),
      unhidden: (mesh, ids, boxOf, matrices) => {
        const record = culled.records[places.get(mesh) as number];
        return this.core.unhiddenInstances(culled, record, { ids, boxOf, matrices, model: mesh.matrixWorld.elements });
      },
    };
  }
}
