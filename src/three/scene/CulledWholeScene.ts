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

  constructor(scene: Scene, options: SceneCullerOptions) {
    const { occlusion, occluders, minPixels = 0 } = options;
    this.#scene = scene;
    this.mirror = new SceneMirror(scene, options.static === true);
    this.#instances = new SceneInstances(minPixels);
    if (occlusion || occluders?.length || minPixels > 0) this.#sight = new Sight(this.mirror, options);
  }

  beforeRender(): boolean {
    const updates = this.#scene.matrixWorldAutoUpdate === true;
    this.mirror.follow(updates);
    return updates;
  }

  cutForCamera(pass: Pass, own: CulledMesh[], mayHaveChanged: boolean): CulledMesh[] {
    const { mirror } = this;
    if (mayHaveChanged) mirror.follow(false);
    const stats = this.#renders++ === 0 ? Object.assign(this.stats, emptyStats()) : emptyStats();
    pass.edits.onUndo(() => {
      if (--this.#renders === 0 && this.#isDisposed) this.dispose();
    });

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
    cutDownTo(kept, mirror.root, pass.walkEdits);
    return this.#instances.choose(pass, mirror.instanced, own, ({ keptIn }) => keptIn === mirror.root.keptIn);
  }

  cutForShadow(pass: Pass, own: CulledMesh[], { planes }: Frustum): void {
    if (this.#isDisposed || !planes) return;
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
