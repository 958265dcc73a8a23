import { type Camera, type Frustum, Matrix4, type Scene } from 'three';
import { frustumPlanes } from '../../f64.js';
import type { SceneCullerOptions } from '../options.js';
import type { CulledMesh, CulledScene } from '../renderer/cullers.js';
import { depthRangeOf, eyesOf, type Pass } from '../renderer/pass.js';
import { hasShadowHooks } from '../stock.js';
import { cutDownTo } from './cut.js';
import { SceneInstances } from './SceneInstances.js';
import { SceneMirror } from './SceneMirror.js';
import { Role, type SceneNode } from './SceneNode.js';
import { Sight } from './sight/Sight.js';
import { emptyStats } from './stats.js';

const viewProjection = /* @__PURE__ */ new Matrix4();

/** When most objects move and nearly all are drawn, following them only costs. The scene is then left alone for a while. */
const FUTILE_PICTURES = 3;
const RESTING_PICTURES = 15;
const MOST_MOVED = 0.5;
const MOST_KEPT = 0.9;

/** Gives each walk of a renderer only the objects that it may draw. */
export class CulledWholeScene implements CulledScene {
  readonly stats = emptyStats();
  readonly mirror: SceneMirror;
  readonly #scene: Scene;
  readonly #instances: SceneInstances;
  readonly #sight: Sight | undefined;
  readonly #frusta: Float64Array[] = [];
  /** How many renders of this scene are under way. */
  #renders = 0;
  #isDisposed = false;
  readonly #mayRest: boolean;
  #futilePictures = 0;
  #rest = 0;
  #isResting = false;

  constructor(scene: Scene, options: SceneCullerOptions) {
    const { occlusion, occluders, minPixels = 0 } = options;
    this.#scene = scene;
    this.#mayRest = !options.static && minPixels === 0;
    this.mirror = new SceneMirror(scene, options.static === true);
    this.#instances = new SceneInstances(minPixels);
    if (occlusion || occluders?.length || minPixels > 0) this.#sight = new Sight(this.mirror, options);
  }

  beforeRender(): boolean {
    if (this.#renders === 0) {
      this.#isResting = this.#rest > 0;
      if (this.#isResting) this.#rest--;
    }
    if (this.#isResting) return false;
    const updates = this.#scene.matrixWorldAutoUpdate === true;
    this.mirror.follow(updates);
    return updates;
  }

  cutForCamera(pass: Pass, own: CulledMesh[], mayHaveChanged: boolean): CulledMesh[] {
    const { mirror } = this;
    const { movedCount } = mirror;
    if (mayHaveChanged && !this.#isResting) mirror.follow(false);
    const stats = this.#renders++ === 0 ? Object.assign(this.stats, emptyStats()) : emptyStats();
    pass.edits.onUndo(() => {
      if (--this.#renders === 0 && this.#isDisposed) this.dispose();
    });

    if (this.#isResting) {
      stats.objects = stats.kept = mirror.drawnCount;
      this.#sight?.skip(pass.camera);
      return [];
    }

    // For an array of cameras, older releases test its own frustum, and newer ones those of its cameras.
    const cameras = new Set([pass.camera, ...eyesOf(pass.camera)]);
    const frusta = [...cameras].map((camera, index) => this.#planesOf(camera, pass, index));
    let kept = this.#nodesOf(mirror.spheres.set.cullUnion(frusta), own);
    if (mirror.spheres.complete(kept, pass.camera)) kept = this.#nodesOf(mirror.spheres.set.cullUnion(frusta), own);
    let inFrustum = 0;
    for (const { role } of kept) if (role === Role.Drawn) inFrustum++;
    if (this.#sight && !pass.viewer) kept = this.#sight.filter(pass, kept, own, stats);

    stats.objects = mirror.drawnCount;
    stats.outsideFrustum = mirror.drawnCount - inFrustum;
    stats.kept = inFrustum - stats.tooSmall - stats.occluded;
    if (stats === this.stats) this.#considerResting(movedCount);
    cutDownTo(kept, mirror.root, pass.walkEdits);
    return this.#instances.choose(pass, mirror.instanced, own, ({ keptIn }) => keptIn === mirror.root.keptIn);
  }

  cutForShadow(pass: Pass, own: CulledMesh[], { planes }: Frustum): void {
    if (this.#isDisposed || this.#isResting || !planes) return;
    const floats = planes.flatMap(({ normal, constant }) => [normal.x, normal.y, normal.z, constant]);
    const near = this.#nodesOf(this.mirror.spheres.set.cull(floats), own);
    const casters = near.filter(({ object }) => object.castShadow || object.receiveShadow);
    // Shadow hooks run in the middle of the walk, and must find the whole scene.
    if (casters.some(({ object }) => !object.isBatchedMesh && hasShadowHooks(object))) return;
    cutDownTo(casters, this.mirror.root, pass.walkEdits);
  }

  meshes(): Iterable<CulledMesh> {
    return this.#instances.meshes();
  }

  /** From a hook, it waits for the render to end. */
  dispose(): void {
    this.#isDisposed = true;
    if (this.#renders > 0) return;
    this.#instances.dispose();
    this.#sight?.dispose();
    this.mirror.dispose();
  }

  #considerResting(moved: number): void {
    const { objects, kept } = this.stats;
    const isFutile = moved > MOST_MOVED * objects && kept > MOST_KEPT * objects && this.mirror.instanced.size === 0;
    this.#futilePictures = isFutile && this.#mayRest ? this.#futilePictures + 1 : 0;
    if (this.#futilePictures >= FUTILE_PICTURES) this.#rest = RESTING_PICTURES;
  }

  #planesOf(camera: Camera, { renderer }: Pass, index: number): Float64Array {
    this.#frusta[index] ??= new Float64Array(24);
    viewProjection.multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse);
    frustumPlanes(viewProjection.elements, depthRangeOf(camera, renderer), this.#frusta[index]);
    return this.#frusta[index];
  }

  /** A mesh with an `InstanceCuller` is kept whatever its own sphere says. */
  #nodesOf(ids: Uint32Array, own: CulledMesh[]): SceneNode[] {
    const { nodes } = this.mirror;
    const found = new Array<SceneNode>(ids.length);
    for (let i = 0; i < ids.length; i++) found[i] = nodes[ids[i]] as SceneNode;
    for (const { mesh } of own) {
      const node = this.mirror.nodeOf(mesh);
      if (node && !includesSorted(ids, node.id)) found.push(node);
    }
    return found;
  }
}

function includesSorted(ids: Uint32Array, id: number): boolean {
  let [low, high] = [0, ids.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ids[middle] < id) low = middle + 1;
    else high = middle;
  }
  return ids[low] === id;
}
