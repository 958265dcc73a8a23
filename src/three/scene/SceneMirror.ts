import type { Object3D, Scene } from 'three';
import { stockMethod } from '../stock.js';
import { Role, SceneNode, type SceneObject } from './SceneNode.js';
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
  /** By id. */
  readonly nodes: (SceneNode | undefined)[] = [];
  readonly spheres = new WorldSpheres();
  readonly root: SceneNode;
  /** The nodes of instanced and batched meshes. */
  readonly instanced = new Set<SceneNode>();
  /** How many nodes are of meshes, lines, points and sprites. */
  drawnCount = 0;
  /** How many objects had moved at the last `follow`. */
  movedCount = 0;
  readonly #byObject = new Map<Object3D, SceneNode>();
  readonly #transforms = new Transforms();
  readonly #isStatic: boolean;
  readonly #stockUpdateWorld: unknown;
  readonly #stockUpdateLocal: unknown;

  constructor(scene: Scene, isStatic: boolean) {
    this.#isStatic = isStatic;
    this.#stockUpdateWorld = stockMethod(scene, 'updateMatrixWorld');
    this.#stockUpdateLocal = stockMethod(scene, 'updateMatrix');
    this.root = this.#create(scene, undefined);
    this.root.keepLive();
  }

  nodeOf(object: Object3D): SceneNode | undefined {
    return this.#byObject.get(object);
  }

  /** @param updatesMatrices Whether to update the scene's matrices, or to take them as they are. */
  follow(updatesMatrices: boolean): void {
    this.movedCount = 0;
    // What a scene's own parent does goes unseen.
    const inherited = this.root.object.parent ? PARENT_MOVED : 0;
    this.#visit(this.root, inherited | (updatesMatrices ? UPDATES : 0) | (this.#isStatic ? 0 : MAY_HAVE_MOVED));
  }

  dispose(): void {
    this.spheres.set.dispose();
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
    if (children.length === 0 && node.childObjects.length === 0) return;
    if (!areSame(children, node.childObjects)) this.#adoptChildren(node);
    const nodes = node.children;
    for (let i = 0; i < nodes.length; i++)
      if (!this.#isQuietMesh(nodes[i], object, state)) this.#visit(nodes[i], state);
  }

  /**
   * Whether a visit would find nothing to do, for the commonest object: a plain mesh with no children. No other class
   * comes through here, so the engine compiles each read to one load. In `#visit` they are searches.
   */
  #isQuietMesh(node: SceneNode, parent: Object3D, state: number): boolean {
    if (!node.isPlainMesh || node.isPending || state & PARENT_MOVED) return false;
    const { object, id, sphere } = node;
    if (object.children.length > 0 || node.childObjects.length > 0) return false;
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
    return this.#transforms.hasWorld(id, object.matrixWorld) && this.spheres.isMadeFrom(id, sphere);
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
    if (!transforms.noteWorld(id, object.matrixWorld)) return state & ~PARENT_MOVED;
    node.moves++;
    this.movedCount++;
    return state | PARENT_MOVED;
  }

  #adoptChildren(parent: SceneNode): void {
    const before = parent.children;
    const objects = parent.object.children.slice();
    const isTaken = new Uint8Array(before.length);
    let next = 0;
    parent.children = objects.map((object) => {
      // Most follow the same sibling as before, which saves looking them up.
      const node = parent.childObjects[next] === object ? before[next] : this.#byObject.get(object);
      if (node?.parent !== parent || before[node.index] !== node || isTaken[node.index])
        return this.#create(object, parent);
      isTaken[node.index] = 1;
      next = node.index + 1;
      return node;
    });
    parent.childObjects = objects;
    for (let i = 0; i < before.length; i++) if (!isTaken[i]) this.#release(before[i]);
    for (let i = 0; i < objects.length; i++) parent.children[i].index = i;
  }

  #create(object: Object3D, parent: SceneNode | undefined): SceneNode {
    const node = new SceneNode(object as SceneObject, parent, this.spheres.add());
    this.nodes[node.id] = node;
    this.#byObject.set(object, node);
    this.#transforms.reset(node.id);
    const { isInstancedMesh, isBatchedMesh, isMesh, isLight, isBone, isSprite, boundingSphere } = node.object;
    if (node.role === Role.Drawn) this.drawnCount++;
    if (isMesh && (isInstancedMesh || isBatchedMesh)) this.instanced.add(node);

    // An empty object may be a light's target. Cameras, skinned meshes and helpers update their matrices their own way.
    const isEmpty = node.role === Role.Container && object.children.length === 0;
    const updatesItself = object.updateMatrixWorld !== this.#stockUpdateWorld;
    if (isLight || isBone || isSprite || isEmpty || updatesItself || boundingSphere !== undefined) node.keepLive();
    return node;
  }

  #release(node: SceneNode): void {
    for (const child of node.children) this.#release(child);
    this.nodes[node.id] = undefined;
    this.spheres.set.remove(node.id);
    this.instanced.delete(node);
    if (node.role === Role.Drawn) this.drawnCount--;
    if (this.#byObject.get(node.object) === node) this.#byObject.delete(node.object);
  }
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
