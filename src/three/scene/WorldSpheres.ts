import { type Camera, type Object3D, Sphere } from 'three';
import { SphereSet } from '../../batch/index.js';
import { Role, type SceneNode } from './SceneNode.js';
import { withRoomFor } from './withRoomFor.js';

const ORIGIN = [0, 0, 0];
const world = /* @__PURE__ */ new Sphere();
const ofSprite = /* @__PURE__ */ new Sphere();
const centre = /* @__PURE__ */ new Float64Array(3);

/**
 * The very spheres that three.js tests against a frustum, out of date or not. So exactly the objects that it would drop
 * are dropped, whatever their shaders do.
 */
export class WorldSpheres {
  readonly set = new SphereSet();
  /** Centre xyz and radius by id, as the object had them. */
  #locals = new Float64Array(0);

  /** Returns a new id, whose sphere is empty. */
  add(): number {
    const id = this.set.add(ORIGIN, -1);
    this.#locals = withRoomFor(this.#locals, 4 * (id + 1));
    return id;
  }

  /** @param mayBeEdited Whether the numbers of a sphere that is still the same object may have changed. */
  follow(node: SceneNode, hasMoved: boolean, mayBeEdited: boolean): void {
    const local = localSphereOf(node);
    const isSameSphere = local === node.sphere;
    if (isSameSphere && (local === null || (!hasMoved && (!mayBeEdited || this.isMadeFrom(node.id, local))))) return;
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

  isMadeFrom(id: number, { center, radius }: Sphere): boolean {
    const known = this.#locals;
    const at = 4 * id;
    return (
      known[at] === center.x && known[at + 1] === center.y && known[at + 2] === center.z && known[at + 3] === radius
    );
  }

  #place(node: SceneNode, local: Sphere | null): void {
    const known = this.#locals;
    const at = 4 * node.id;
    node.sphere = local;
    if (local) {
      world.copy(local).applyMatrix4(node.object.matrixWorld);
      known[at] = local.center.x;
      known[at + 1] = local.center.y;
      known[at + 2] = local.center.z;
      known[at + 3] = local.radius;
    }
    // A negative radius is an empty sphere to us. three.js may still draw the object.
    const radius = local && world.radius >= 0 ? world.radius : Infinity;
    centre[0] = local ? world.center.x : 0;
    centre[1] = local ? world.center.y : 0;
    centre[2] = local ? world.center.z : 0;
    this.set.set(node.id, centre, radius);
  }
}

const isShown = ({ visible, parent }: Object3D): boolean => visible && (!parent || isShown(parent));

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
