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
  /** The nodes whose geometry had no sphere yet. */
  #waiting: SceneNode[] = [];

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

  /** Computes the spheres of geometries that have none yet, where the renderer is about to. Any sooner might miss an edit. */
  complete(camera: Camera): void {
    if (this.#waiting.length === 0) return;
    this.#waiting = this.#waiting.filter((node) => {
      if (!this.#index.has(node) || node.sphere !== null || !waitsForSphere(node)) return false;
      const { geometry, layers } = node.object;
      if (!geometry.boundingSphere && layers.test(camera.layers) && isShown(node.object))
        geometry.computeBoundingSphere();
      if (geometry.boundingSphere) this.#place(node, geometry.boundingSphere);
      return !geometry.boundingSphere;
    });
  }

  #place(node: SceneNode, local: Sphere | null): void {
    if (!local && waitsForSphere(node)) this.#waiting.push(node);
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

const waitsForSphere = (node: SceneNode): boolean =>
  isTested(node) && !!node.object.geometry && node.object.boundingSphere === undefined;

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
