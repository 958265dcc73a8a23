import type { BatchedMesh, InstancedMesh, Material, Scene, WebGLRenderer } from 'three';
import { CulledBatchedMesh } from '../instances/CulledBatchedMesh.js';
import { CulledInstancedMesh } from '../instances/CulledInstancedMesh.js';
import { hasStockShaders, materialsOf } from '../materials.js';
import type { CulledMesh } from '../renderer/cullers.js';
import { isWebGL, type Pass } from '../renderer/pass.js';
import { hasRenderHooks, hasShadowHooks } from '../stock.js';
import type { SceneNode } from './SceneNode.js';

/** For fewer, a draw of them all costs less than choosing. */
const FEWEST_INSTANCES = 32;
/** Packing an `InstancedMesh` does not pay when more than this share is in view. It is tried again after a rest. */
const LARGEST_SHARE = 0.75;
const RESTING_PASSES = 15;

interface Entry {
  culled: CulledMesh;
  rest: number;
}

/** Culls the instances of a scene's instanced and batched meshes, where that is sure to give the same picture. */
export class SceneInstances {
  readonly #entries = new Map<SceneNode, Entry>();
  readonly #minPixels: number;

  constructor(minPixels: number) {
    this.#minPixels = minPixels;
  }

  *meshes(): Iterable<CulledMesh> {
    for (const { culled } of this.#entries.values()) yield culled;
  }

  /**
   * @param nodes Of every instanced and batched mesh in the scene.
   * @param isKept Whether the camera's walk reaches a node.
   */
  choose(pass: Pass, nodes: Set<SceneNode>, own: CulledMesh[], isKept: (node: SceneNode) => boolean): CulledMesh[] {
    const taken = new Set<unknown>(own.map(({ mesh }) => mesh));
    for (const [node, { culled }] of this.#entries) {
      if (nodes.has(node) && !taken.has(node.object)) continue;
      this.#entries.delete(node);
      // An outer render may still draw it.
      pass.edits.onUndo(() => culled.dispose());
    }

    const hasShadowWalks = isWebGL(pass.renderer) && (pass.renderer as WebGLRenderer).shadowMap.enabled;
    const chosen: CulledMesh[] = [];
    for (const node of nodes) {
      const { object } = node;
      if (taken.has(object) || !(isKept(node) || (hasShadowWalks && object.castShadow)) || !isSafe(node, pass))
        continue;
      const entry = this.#entries.get(node) ?? this.#create(node);
      if (!this.#rests(entry, pass)) chosen.push(entry.culled);
    }
    return chosen;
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
    const entry = { culled, rest: 0 };
    this.#entries.set(node, entry);
    return entry;
  }

  #rests(entry: Entry, { viewer, depth }: Pass): boolean {
    const { counts, mesh } = entry.culled;
    if ('isBatchedMesh' in mesh || this.#minPixels > 0 || viewer || depth > 0) return false;
    if (counts[0] > LARGEST_SHARE * mesh.count) entry.rest = RESTING_PASSES + 1;
    counts[0] = 0;
    entry.rest = Math.max(entry.rest - 1, 0);
    return entry.rest > 0;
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
