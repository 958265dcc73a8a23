import type { BatchedMesh, InstancedMesh, Object3D, WebGLRenderer } from 'three';
import { Backoff } from '../../scene/Backoff.js';
import { CulledBatchedMesh } from '../instances/CulledBatchedMesh.js';
import { CulledInstancedMesh } from '../instances/CulledInstancedMesh.js';
import { CROWD, isHeavy, WHOLE } from '../instances/rules.js';
import type { CulledMesh, ScenePass } from '../renderer/cullers.js';
import { isWebGL } from '../renderer/pass.js';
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
  /** As the last pass found them. */
  #isCrowded = false;
  #own: readonly CulledMesh[] = [];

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
    this.#own = pass.own;
    if (nodes.size === 0 && this.#entries.size === 0) return [];
    const taken = new Set<unknown>(pass.own.map(({ mesh }) => mesh));
    for (const [node, { culled }] of this.#entries) {
      if (nodes.has(node) && !taken.has(node.object)) continue;
      this.#entries.delete(node);
      this.#retired.push(culled);
    }

    this.#isCrowded = nodes.size > CROWD && this.#minPixels === 0;
    const castShadows = isWebGL(pass.renderer) && (pass.renderer as WebGLRenderer).shadowMap.enabled;
    const drawn = inView.filter(({ object }) => !(castShadows && object.castShadow));
    if (castShadows) for (const node of nodes) if (node.object.castShadow) drawn.push(node);
    const chosen: CulledMesh[] = [];
    for (const node of drawn) {
      const { object } = node;
      if (!(object.isInstancedMesh || object.isBatchedMesh) || whyNotChosen(node, this.#isCrowded)) continue;
      if (!nodes.has(node) || taken.has(object)) continue;
      const entry = this.#entries.get(node) ?? this.#create(node);
      const mayRest = !object.isBatchedMesh && this.#minPixels === 0 && !pass.viewer && pass.depth === 0;
      if (mayRest) this.#mayRest.push(entry);
      if (!mayRest || !entry.backoff.isResting) chosen.push(entry.culled);
    }
    return chosen;
  }

  /** Why all the instances of a mesh in view were left to three.js, if they were. */
  whyWhole(node: SceneNode): string | undefined {
    if (!node.object.isInstancedMesh && !node.object.isBatchedMesh) return undefined;
    const own = this.#own.find(({ mesh }) => mesh === (node.object as Object3D));
    if (own) return own.whyWhole;
    const entry = this.#entries.get(node);
    const why = whyNotChosen(node, this.#isCrowded) ?? entry?.culled.whyWhole;
    return why ?? (entry?.backoff.isResting ? WHOLE.mostInView : undefined);
  }

  /** Runs when no pass of the scene is under way, and so none can draw a mesh that has left it. */
  endPasses(): void {
    for (const culled of this.#retired.splice(0)) culled.dispose();
    for (const { culled, backoff } of this.#mayRest.splice(0)) {
      if (backoff.isResting) backoff.noteRest();
      else backoff.noteTry(!!culled.whyWhole || culled.counts[0] <= LARGEST_SHARE * culled.mesh.count);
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

/** The rules that cost next to nothing. `prepare` has the rest. */
function whyNotChosen({ object, sphere, stockFrustumTest }: SceneNode, isCrowded: boolean): string | undefined {
  if (!sphere && (!object.frustumCulled || object.intersectsFrustum !== stockFrustumTest)) return WHOLE.ownRules;
  if (object.isBatchedMesh) return undefined;
  const mesh = object as unknown as InstancedMesh;
  if (mesh.count < FEWEST_INSTANCES) return WHOLE.tooFew;
  return isCrowded && !isHeavy(mesh) ? WHOLE.tooLight : undefined;
}
