import type { Camera, Material, Object3D } from 'three';
import { materialsOf } from '../../materials.js';
import type { CulledMesh } from '../../renderer/cullers.js';
import { isWebGL, type Pass } from '../../renderer/pass.js';
import { hasOwn, stockMethod } from '../../stock.js';
import type { SceneMirror } from '../SceneMirror.js';
import { Role, type SceneNode } from '../SceneNode.js';
import { withRoomFor } from '../withRoomFor.js';
import { Reach, Subject } from './Subject.js';
import { combine, type MaterialState, Trait, traitsOf } from './traits.js';

const ALL = Trait.InPlace | Trait.Hideable | Trait.Opaque;

/** Sorts the objects in a camera's frustum by what is certain about how they are drawn. */
export class Survey {
  /** Those that must go to the renderer, whatever hides them. */
  untested: SceneNode[] = [];
  /** Plain meshes that draw within their box, which is measured. */
  meshes: Subject[] = [];
  /** The box of each in the world, by its id: min xyz, then max xyz. */
  boxes = new Float64Array(0);
  /** Instanced and batched meshes whose instances may be hidden. */
  instanced: Subject[] = [];
  /** The objects and materials with hooks. */
  hooked: (Object3D | Material)[] = [];
  /** Whether something is drawn that can let a hidden object show. */
  isRevealing = false;
  readonly #mirror: SceneMirror;
  readonly #states = new WeakMap<Material, MaterialState>();
  readonly #stockBefore: unknown;
  readonly #stockAfter: unknown;
  #pass = 0;
  #camera: Camera | undefined;
  #isWebGL = true;

  constructor(mirror: SceneMirror) {
    const scene = mirror.root.object;
    this.#mirror = mirror;
    this.#stockBefore = stockMethod(scene, 'onBeforeRender');
    this.#stockAfter = stockMethod(scene, 'onAfterRender');
  }

  take({ camera, renderer }: Pass, nodes: SceneNode[], own: CulledMesh[]): void {
    this.clear();
    this.#pass++;
    this.#camera = camera;
    this.#isWebGL = isWebGL(renderer);
    this.boxes = withRoomFor(this.boxes, 6 * this.#mirror.nodes.length);
    const hookedMaterials: Material[] = [];
    for (const node of nodes) {
      const { object } = node;
      const reach = node.role === Role.Drawn ? this.reachOf(node) : Reach.Never;
      if (reach === Reach.Never || !object.layers.test(camera.layers)) {
        this.untested.push(node);
        continue;
      }
      const subject = Subject.of(node);
      let traits = this.#traitsOfObject(subject);
      const hasInstances = object.isInstancedMesh || object.isBatchedMesh;
      const culler = hasInstances && own.find(({ mesh }) => mesh === (object as Object3D));
      // Its own culler may draw other triangles, or none.
      if (culler) traits = this.#traitsOfAll(culler.levelMaterials ?? [], traits) & ~Trait.Opaque;

      if (traits & Trait.Revealing) this.isRevealing = true;
      if (traits & Trait.Hooked) this.hooked.push(...materialsOf(object));
      if (this.#hasHooks(node)) {
        this.hooked.push(object);
        hookedMaterials.push(...materialsOf(object));
        traits = 0;
      }
      // What is not culled by the frustum is not hidden, but may hide.
      if (!object.frustumCulled && !culler) traits &= ~(Trait.Hideable | Trait.InPlace);
      if (reach === Reach.Doubtful || !drawsItsVertices(node)) traits = 0;
      subject.traits = traits & ALL;

      if (hasInstances && subject.traits) this.instanced.push(subject);
      if (!hasInstances && subject.traits && subject.measure(this.boxes)) this.meshes.push(subject);
      else this.untested.push(node);
    }
    if (hookedMaterials.length > 0) this.#doubtUsersOf(new Set(hookedMaterials));
  }

  /** Lets go of the objects. */
  clear(): void {
    this.untested = [];
    this.meshes = [];
    this.instanced = [];
    this.hooked = [];
    this.isRevealing = false;
  }

  reachOf({ object, parent }: SceneNode): number {
    const reach = parent ? Subject.of(parent).reachOfChildren(this.#camera as Camera, this.#pass) : Reach.Surely;
    // An LOD with rules of its own may be about to show it.
    return object.visible || (reach === Reach.Doubtful && parent?.object.isLOD) ? reach : Reach.Never;
  }

  #hasHooks({ object }: SceneNode): boolean {
    const hasBefore = object.isBatchedMesh
      ? hasOwn(object, 'onBeforeRender')
      : object.onBeforeRender !== this.#stockBefore;
    return hasBefore || object.onAfterRender !== this.#stockAfter;
  }

  #traitsOfObject(subject: Subject): number {
    const { material } = subject.node.object;
    if (Array.isArray(material)) return this.#traitsOfAll(materialsOf({ material }), ALL);
    if (!subject.hasMaterial(material)) subject.state = this.#stateOf(material);
    return this.#refresh(subject.state as MaterialState);
  }

  #traitsOfAll(materials: Material[], others: number): number {
    return materials.reduce((traits, material) => combine(traits, this.#refresh(this.#stateOf(material))), others);
  }

  #stateOf(material: Material): MaterialState {
    const state = this.#states.get(material) ?? { material, pass: 0, traits: 0 };
    this.#states.set(material, state);
    return state;
  }

  #refresh(state: MaterialState): number {
    if (state.pass !== this.#pass) {
      state.pass = this.#pass;
      state.traits = traitsOf(state.material, this.#isWebGL);
    }
    return state.traits;
  }

  /** A hook is given its object's material, and may change it for all that share it. */
  #doubtUsersOf(materials: Set<Material>): void {
    for (const subject of [...this.meshes, ...this.instanced]) {
      if (materialsOf(subject.node.object).some((material) => materials.has(material))) subject.traits &= Trait.InPlace;
    }
  }
}

/** Whether it draws triangles between its geometry's own positions, by three.js's own rules. */
function drawsItsVertices({ object, stockFrustumTest }: SceneNode): boolean {
  if (!object.isMesh || object.isSkinnedMesh || object.occlusionTest) return false;
  if (object.intersectsFrustum !== stockFrustumTest) return false;
  const geometry = object.geometry as typeof object.geometry & { isInstancedBufferGeometry?: true };
  if (geometry.isInstancedBufferGeometry || geometry.indirect || geometry.morphAttributes.position) return false;
  // WebGPURenderer draws any mesh `count` times, which may be never.
  return object.isInstancedMesh === true || ((object as { count?: number }).count ?? 1) === 1;
}
