import { type Camera, type Object3D, Sphere } from 'three';
import type { SphereIndex } from '../../scene/SphereIndex.js';
import { Role, type SceneNode } from './SceneNode.js';
import type { Transforms } from './Transforms.js';

const world = /* @__PURE__ */ new Sphere();
const ofSprite = /* @__PURE__ */ new Sphere();

/**
 * Gives the index the very spheres that three.js tests against a frustum, out of date or not. So exactly the objects that
 * it would drop are dropped, whatever their shaders do.
 */
export class WorldSpheres {
  readonly #index: SphereIndex<SceneNode>;
  readonly #transforms: Transforms;

  constructor(index: SphereIndex<SceneNode>, transforms: Transforms) {
    this.#index = index;
    this.#transforms = transforms;
  }

  /** @param mayBeEdited Whether the numbers of a sphere that is still the same object may have changed. */
  follow(node: SceneNode, hasMoved: boolean, mayBeEdited: boolean): void {
    const local = localSphereOf(node);
    const isSameSphere = local === node.sphere;
    if (isSameSphere && (local === null || (!hasMoved && (!mayBeEdited || this.#transforms.hasSphere(node.id, local)))))
      return;
    this.#place(node, local);
  }

  /**
   * Computes the spheres of geometries that have none yet, where the renderer is about to. One computed any sooner might
   * miss an edit. Returns whether there were any.
   */
  complete(nodes: SceneNode[], camera: Camera): boolean {
    let hasChanged = false;
    for (const node of nodes) {
      if (node.sphere !== null || !isTested(node) || node.object.boundingSphere !== undefined) continue;
      const { geometry, layers } = node.object;
      if (!geometry.boundingSphere && layers.test(camera.layers) && isShown(node.object))
        geometry.computeBoundingSphere();
      if (!geometry.boundingSphere) continue;
      this.#place(node, geometry.boundingSphere);
      hasChanged = true;
    }
    return hasChanged;
  }

  #place(node: SceneNode, local: Sphere | null): void {
    node.sphere = local;
    if (local) {
      world.copy(local).applyMatrix4(node.object.matrixWorld);
      this.#transforms.noteSphere(node.id, local);
    }
    // A negative radius is an empty sphere to us. three.js may still draw the object.
    if (local && world.radius >= 0) this.#index.place(node.id, world.center, world.radius);
    else this.#index.placeEverywhere(node.id);
  }
}

export const isShown = ({ visible, parent }: Object3D): boolean => visible && (!parent || isShown(parent));

/** Whether the renderer tests the object's sphere against the frustum, in its usual way. */
function isTested({ object, role, stockFrustumTest }: SceneNode): boolean {
  return role === Role.Drawn && object.frustumCulled && object.intersectsFrustum === stockFrustumTest;
}

/** Null if the object must always be shown to the renderer, as it must until that has computed its sphere. */
function localSphereOf(node: SceneNode): Sphere | null {
  const { object } = node;
  if (!isTested(node)) return null;
  if (object.isSprite) {
    // Older releases leave out the offset. The larger sphere keeps all that they draw.
    ofSprite.radius = Math.SQRT1_2 + Math.hypot(object.center.x - 0.5, object.center.y - 0.5);
    return ofSprite;
  }
  return object.boundingSphere === undefined ? (object.geometry?.boundingSphere ?? null) : object.boundingSphere;
}
