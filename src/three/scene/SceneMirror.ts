import type { Object3D, Scene } from 'three';
import { SphereIndex } from '../../scene/SphereIndex.js';
import type { SceneCullerOptions } from '../options.js';
import { declaredMethod } from '../stock.js';
import { Branch, Lineage, Role, SceneNode, type SceneObject } from './SceneNode.js';
import { Transforms } from './Transforms.js';
import { WorldSpheres } from './WorldSpheres.js';

// What a visit inherits from that of the parent.
/** Its matrices are ours to update. If not, they are only read. */
const UPDATES = 1;
/** Its transform may have changed. */
const MAY_HAVE_MOVED = 2;
/** The `force` of `updateMatrixWorld`. */
const FORCED = 4;
const PARENT_MOVED = 8;

/**
 * A node for each object of a scene, kept in step with it by one walk a frame. That walk also does the work of
 * `scene.updateMatrixWorld()`, with the same results, but skips the arithmetic for objects that have not moved.
 */
export class SceneMirror {
  readonly index = new SphereIndex<SceneNode>();
  readonly #transforms = new Transforms();
  readonly spheres = new WorldSpheres(this.index, this.#transforms);
  readonly root: SceneNode;
  /** The nodes of instanced and batched meshes. */
  readonly instanced = new Set<SceneNode>();
  /** Those of `LOD`s, each after its ancestors. */
  readonly lods = new Set<SceneNode>();
  /** How many nodes are of meshes, lines, points and sprites. */
  drawnCount = 0;
  /** How many objects had moved when matrices were last updated. */
  movedCount = 0;
  /** The bits of `Lineage` that the user gave objects. */
  readonly #listed = new Map<Object3D, number>();
  readonly #isStatic: boolean;
  readonly #stockUpdateWorld: unknown;
  readonly #stockUpdateLocal: unknown;
  #nextOrder = 0;

  constructor(scene: Scene, { static: isStatic = false, occluders = [], occludees = [] }: SceneCullerOptions) {
    this.#isStatic = isStatic;
    this.#stockUpdateWorld = declaredMethod(scene, 'updateMatrixWorld');
    this.#stockUpdateLocal = declaredMethod(scene, 'updateMatrix');
    for (const object of occluders) this.#listed.set(object, Lineage.UserOccluder);
    for (const object of occludees) this.#listed.set(object, (this.#listed.get(object) ?? 0) | Lineage.UserOccludee);
    this.#reserve(countObjects(scene));
    this.root = this.#create(scene, undefined);
    this.root.keepLive();
  }

  nodeOf(object: Object3D): SceneNode | undefined {
    if (object === this.root.object) return this.root;
    const branch = object.parent ? this.nodeOf(object.parent)?.branch : undefined;
    return branch?.nodes[branch.placeOf(object)];
  }

  /** In a static scene, has the next walk look at an object and its descendants. */
  noteChange(object: Object3D): void {
    const node = this.nodeOf(object);
    if (node) node.isPending = true;
  }

  /** @param updatesMatrices Whether to update the scene's matrices, or to take them as they are. */
  follow(updatesMatrices: boolean): void {
    if (updatesMatrices || !this.root.object.matrixWorldAutoUpdate) this.movedCount = 0;
    this.#nextOrder = 1;
    // What a scene's own parent does goes unseen.
    const inherited = this.root.object.parent ? PARENT_MOVED : 0;
    this.#visit(this.root, inherited | (updatesMatrices ? UPDATES : 0) | (this.#isStatic ? 0 : MAY_HAVE_MOVED));
  }

  dispose(): void {
    if (this.#isStatic) this.#release(this.root);
    this.index.dispose();
  }

  #visit(node: SceneNode, inherited: number): void {
    const { object } = node;
    let state = inherited;
    if (node.isPending) {
      // In a static scene the walk may pass here to read matrices before it comes to update them.
      node.isPending = this.#isStatic && !(state & UPDATES) && this.root.object.matrixWorldAutoUpdate;
      state |= this.#isStatic ? MAY_HAVE_MOVED | FORCED : 0;
    }
    const mayHaveMoved = (state & (MAY_HAVE_MOVED | PARENT_MOVED)) !== 0 || node.isLive;
    if (mayHaveMoved) state = this.#followTransform(node, state);
    if (node.role !== Role.Container) this.spheres.follow(node, (state & PARENT_MOVED) !== 0, mayHaveMoved);

    const { children } = object;
    if (children.length === 0 && !node.branch) return;
    const branch = node.branch ?? this.#createBranch(node);
    if (!areSame(children, branch.objects)) this.#adoptChildren(node, branch);
    const { nodes } = branch;
    for (let i = 0; i < nodes.length; i++) {
      // Writing it only when it differs spares the memory a store for each object.
      const order = this.#nextOrder++;
      if (nodes[i].order !== order) nodes[i].order = order;
      if (!this.#isQuietMesh(nodes[i], object, state)) this.#visit(nodes[i], state);
    }
    branch.end = this.#nextOrder;
  }

  /**
   * Whether a visit would find nothing to do, for the commonest object: a plain mesh with no children. No other class
   * comes through here, so the engine compiles each read to one load. In `#visit` they are searches.
   */
  #isQuietMesh(node: SceneNode, parent: Object3D, state: number): boolean {
    if (!node.isPlainMesh || node.isPending || state & PARENT_MOVED) return false;
    const { object, id, sphere } = node;
    if (object.children.length > 0 || node.branch) return false;
    if (!sphere || object.geometry.boundingSphere !== sphere || object.boundingSphere !== undefined) return false;
    if (!object.frustumCulled || object.intersectsFrustum !== node.stockFrustumTest) return false;
    if (!(state & MAY_HAVE_MOVED)) return !node.isLive;

    if (state & UPDATES) {
      if (!object.matrixAutoUpdate || object.matrixWorldAutoUpdate !== true || object.matrixWorldNeedsUpdate)
        return false;
      if (object.updateMatrixWorld !== this.#stockUpdateWorld || object.updateMatrix !== this.#stockUpdateLocal)
        return false;
      if (object.pivot || object.parent !== parent) return false;
      if (!this.#transforms.hasPose(id, object.position, object.quaternion, object.scale)) return false;
    }
    return this.#transforms.hasWorld(id, object.matrixWorld) && this.#transforms.hasSphere(id, sphere);
  }

  /** Returns the state for its children. */
  #followTransform(node: SceneNode, inherited: number): number {
    const { object, id } = node;
    const transforms = this.#transforms;
    let state = inherited;
    if (!(state & UPDATES)) {
      if (state & PARENT_MOVED || !transforms.hasWorld(id, object.matrixWorld)) transforms.forgetPose(id);
    } else if (object.updateMatrixWorld !== this.#stockUpdateWorld) {
      // It sees to its descendants too.
      object.updateMatrixWorld((state & FORCED) !== 0);
      transforms.forgetPose(id);
      state = (state & ~UPDATES) | MAY_HAVE_MOVED;
    } else {
      const followsPose =
        object.matrixAutoUpdate &&
        object.matrixWorldAutoUpdate === true &&
        object.updateMatrix === this.#stockUpdateLocal &&
        !object.pivot &&
        object.parent === (node.parent?.object ?? null);
      const mayBeAsItWas = followsPose && !(state & PARENT_MOVED) && !object.matrixWorldNeedsUpdate;
      if (
        mayBeAsItWas &&
        transforms.hasPose(id, object.position, object.quaternion, object.scale) &&
        transforms.hasWorld(id, object.matrixWorld)
      )
        return state | FORCED;

      if (updateOwnMatrices(object, (state & FORCED) !== 0)) state |= FORCED;
      if (followsPose) transforms.notePose(id, object);
      else transforms.forgetPose(id);
    }
    if (transforms.hasWorld(id, object.matrixWorld)) return state & ~PARENT_MOVED;
    transforms.noteWorld(id, object.matrixWorld);
    node.moves++;
    this.movedCount++;
    return state | PARENT_MOVED;
  }

  #adoptChildren(parent: SceneNode, branch: Branch): void {
    const left: (SceneNode | undefined)[] = branch.nodes.slice();
    const objects = parent.object.children.slice();
    const added: SceneNode[] = [];
    let next = 0;
    const nodes = objects.map((object) => {
      // Most follow the same sibling as before, which saves looking them up.
      const place = branch.objects[next] === object ? next : branch.placeOf(object);
      const node = place < 0 ? undefined : left[place];
      if (!node) {
        this.#reserve(countObjects(object));
        return added[added.push(this.#create(object, parent)) - 1];
      }
      left[place] = undefined;
      next = place + 1;
      return node;
    });
    const removed = left.filter((node) => node !== undefined);
    for (const node of removed) this.#release(node);
    branch.replaceChildren(objects, nodes, added, removed);
  }

  #reserve(count: number): void {
    this.#transforms.reserve(this.index.reserve(count));
  }

  /** With those of its descendants, so that ids follow the order of the scene. */
  #create(object: Object3D, parent: SceneNode | undefined): SceneNode {
    const lineage = (parent?.lineage ?? 0) | (this.#listed.size > 0 ? (this.#listed.get(object) ?? 0) : 0);
    const node = this.index.add(new SceneNode(object as SceneObject, parent, this.index.nextId, lineage));
    node.order = this.#nextOrder++;
    this.#transforms.reset(node.id);
    const { isInstancedMesh, isBatchedMesh, isMesh, isLight, isBone, isSprite, isLOD, boundingSphere } = node.object;
    if (node.role === Role.Drawn) this.drawnCount++;
    if (isMesh && (isInstancedMesh || isBatchedMesh)) this.instanced.add(node);
    if (isLOD) this.lods.add(node);

    // An empty object may be a light's target. Cameras, skinned meshes and helpers update their matrices their own way.
    const isEmpty = node.role === Role.Container && object.children.length === 0;
    const updatesItself = object.updateMatrixWorld !== this.#stockUpdateWorld;
    if (isLight || isBone || isSprite || isEmpty || updatesItself || boundingSphere !== undefined) node.keepLive();
    if (object.children.length > 0) {
      const nodes = object.children.map((child) => this.#create(child, node));
      this.#createBranch(node).replaceChildren(object.children.slice(), nodes, nodes, []);
    }
    return node;
  }

  #createBranch(node: SceneNode): Branch {
    const branch = new Branch();
    node.branch = branch;
    if (!this.#isStatic) return branch;
    // A last child that is removed and added again leaves `children` as it was, and may have moved meanwhile.
    branch.onChildAdded = ({ child }) => this.noteChange(child);
    node.object.addEventListener('childadded', branch.onChildAdded);
    return branch;
  }

  #release(node: SceneNode): void {
    const { object, branch } = node;
    for (const child of branch?.nodes ?? []) this.#release(child);
    if (branch?.onChildAdded) object.removeEventListener('childadded', branch.onChildAdded);
    this.index.remove(node);
    this.instanced.delete(node);
    this.lods.delete(node);
    if (node.role === Role.Drawn) this.drawnCount--;
  }
}

function countObjects({ children }: Object3D): number {
  let count = 1;
  for (let i = 0; i < children.length; i++) count += countObjects(children[i]);
  return count;
}

/** `updateMatrixWorld` without the children. Returns the `force` for them. */
function updateOwnMatrices(object: Object3D, force: boolean): boolean {
  if (object.matrixAutoUpdate) object.updateMatrix();
  if (!object.matrixWorldNeedsUpdate && !force) return false;
  if (object.matrixWorldAutoUpdate === true) {
    if (object.parent === null) object.matrixWorld.copy(object.matrix);
    else object.matrixWorld.multiplyMatrices(object.parent.matrixWorld, object.matrix);
  }
  object.matrixWorldNeedsUpdate = false;
  return true;
}

function areSame(a: Object3D[], b: Object3D[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
