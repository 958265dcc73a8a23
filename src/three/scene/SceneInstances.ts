import type { BatchedMesh, InstancedMesh, Material, Scene, WebGLRenderer } from 'three';
import { Backoff } from '../../scene/Backoff.js';
import { CulledBatchedMesh } from '../instances/CulledBatchedMesh.js';
import { CulledInstancedMesh } from '../instances/CulledInstancedMesh.js';
import { hasStockShaders, materialsOf } from '../materials.js';
import type { CulledMesh, ScenePass } from '../renderer/cullers.js';
import { isWebGL, type Pass } from '../renderer/pass.js';
import { hasRenderHooks, hasShadowHooks } from '../stock.js';
import type { SceneNode } from './SceneNode.js';

/** For fewer, a draw of them all costs less than choosing. */
const FEWEST_INSTANCES = 32;
/** Packing an `InstancedMesh` does not pay when more than this share is in view. It is tried again after a rest. */
const LARGEST_SHARE = 0.75;
const PACKING_BACKOFF = { misses: 1, firstRest: 15, longestRest: 15 };

interface Entry {
  culled: CulledMesh;
  backoff: Backoff;
}

/** Culls the instances of a scene's instanced and batched meshes, where that is sure to give the same picture. */
export class SceneInstances {
  readonly #entries = new Map<SceneNode, Entry>();
  readonly #minPixels: number;
  readonly #retired: CulledMesh[] = [];
  /** Those of the pass under way whose back-off it counts for. */
  readonly #mayRest: Entry[] = [];

  constructor(minPixels: number) {
    this.#minPixels = minPixels;
  }

  *meshes(): Iterable<CulledMesh> {
    for (const { culled } of this.#entries.values()) yield culled;
  }

  /**
   * @param nodes Of every instanced and batched mesh in the scene.
   * @param inView The nodes in the camera's frustum.
   */
  choose(pass: ScenePass, nodes: Set<SceneNode>, inView: readonly SceneNode[]): CulledMesh[] {
    if (nodes.size === 0 && this.#entries.size === 0) return [];
    const taken = new Set<unknown>(pass.own.map(({ mesh }) => mesh));
    for (const [node, { culled }] of this.#entries) {
      if (nodes.has(node) && !taken.has(node.object)) continue;
      this.#entries.delete(node);
      this.#retired.push(culled);
    }

    const drawn = new Set(inView.filter(({ object }) => object.isInstancedMesh || object.isBatchedMesh));
    if (isWebGL(pass.renderer) && (pass.renderer as WebGLRenderer).shadowMap.enabled) {
      for (const node of nodes) if (node.object.castShadow) drawn.add(node);
    }
    const chosen: CulledMesh[] = [];
    for (const node of drawn) {
      if (!nodes.has(node) || taken.has(node.object) || !isSafe(node, pass)) continue;
      const entry = this.#entries.get(node) ?? this.#create(node);
      const mayRest = !node.object.isBatchedMesh && this.#minPixels === 0 && !pass.viewer && pass.depth === 0;
      if (mayRest) this.#mayRest.push(entry);
      if (!mayRest || !entry.backoff.isResting) chosen.push(entry.culled);
    }
    return chosen;
  }

  /** Runs when no pass of the scene is under way, and so none can draw a mesh that has left it. */
  endPasses(): void {
    for (const culled of this.#retired.splice(0)) culled.dispose();
    for (const { culled, backoff } of this.#mayRest.splice(0)) {
      if (backoff.isResting) backoff.noteRest();
      else backoff.noteTry(culled.counts[0] <= LARGEST_SHARE * culled.mesh.count);
    }
  }

  dispose(): void {
    for (const { culled } of this.#entries.values()) culled.dispose();
    this.#entries.clear();
  }

  #create(node: SceneNode): Entry {
    const options = { minPixels: this.#minPixels };
    const culled = node.object.isBatchedMesh
      ? new CulledBatchedMesh(node.object as unknown as BatchedMesh, options)
      : new CulledInstancedMesh(node.object as unknown as InstancedMesh, options, false);
    const entry = { culled, backoff: new Backoff(PACKING_BACKOFF) };
    this.#entries.set(node, entry);
    return entry;
  }
}

function isSafe({ object, sphere, stockFrustumTest }: SceneNode, { root, viewer }: Pass): boolean {
  if (!sphere && (!object.frustumCulled || object.intersectsFrustum !== stockFrustumTest)) return false;
  // Its list is made by three.js's own rules.
  if (object.isBatchedMesh) return true;

  const { count } = object as unknown as InstancedMesh;
  if (count < FEWEST_INSTANCES || object.isSkinnedMesh || object.geometry.morphAttributes.position) return false;
  if (hasRenderHooks(object) || hasShadowHooks(object)) return false;
  const others = [
    object.customDepthMaterial,
    object.customDistanceMaterial,
    !viewer && (root as Scene).overrideMaterial,
  ];
  const ownMaterials = materialsOf(object);
  const isInPlace = (material: Material): boolean => hasStockShaders(material) && !Reflect.get(material, 'wireframe');
  // Only the displacement of its own materials is in its boxes.
  const isHarmless = (material: Material): boolean => isInPlace(material) && !Reflect.get(material, 'displacementMap');
  return ownMaterials.every(isInPlace) && others.every((material) => !material || isHarmless(material));
}
