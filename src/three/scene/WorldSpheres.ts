import { Sphere } from 'three';
import { SphereSet } from '../../batch/index.js';
import { Role, type SceneNode } from './SceneNode.js';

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
  /** Centre xyz and radius by id: in the world, then as the object had them. */
  floats = new Float64Array(0);

  /** Returns a new id, whose sphere is empty. */
  add(): number {
    const id = this.set.add(ORIGIN, -1);
    if (this.floats.length < 8 * (id + 1)) {
      const floats = new Float64Array(8 * Math.ceil(1.5 * id + 16));
      floats.set(this.floats);
      this.floats = floats;
    }
    return id;
  }

  /** @param mayBeEdited Whether the numbers of a sphere that is still the same object may have changed. */
  follow(node: SceneNode, hasMoved: boolean, mayBeEdited: boolean): void {
    const local = localSphereOf(node);
    const known = this.floats;
    const at = 8 * node.id;
    if (local === node.sphere) {
      if (local === null || !(hasMoved || mayBeEdited)) return;
      const { center, radius } = local;
      const isSame = known[at + 4] === center.x && known[at + 5] === center.y && known[at + 6] === center.z;
      if (!hasMoved && isSame && known[at + 7] === radius) return;
    }
    this.#place(node, local);
  }

  #place(node: SceneNode, local: Sphere | null): void {
    const known = this.floats;
    const at = 8 * node.id;
    node.sphere = local;
    if (local) {
      world.copy(local).applyMatrix4(node.object.matrixWorld);
      known[at + 4] = local.center.x;
      known[at + 5] = local.center.y;
      known[at + 6] = local.center.z;
      known[at + 7] = local.radius;
    }
    // A negative radius is an empty sphere to us. three.js may still draw the object.
    const radius = local && world.radius >= 0 ? world.radius : Infinity;
    known[at] = centre[0] = local ? world.center.x : 0;
    known[at + 1] = centre[1] = local ? world.center.y : 0;
    known[at + 2] = centre[2] = local ? world.center.z : 0;
    known[at + 3] = radius;
    this.set.set(node.id, centre, radius);
  }
}

/** Null if the object must always be shown to the renderer, as it must until that has computed its sphere. */
function localSphereOf({ object, role, stockFrustumTest }: SceneNode): Sphere | null {
  if (role !== Role.Drawn || !object.frustumCulled || object.intersectsFrustum !== stockFrustumTest) return null;
  if (object.isSprite) {
    // Older releases leave out the offset. The larger sphere keeps all that they draw.
    ofSprite.radius = Math.SQRT1_2 + Math.hypot(object.center.x - 0.5, object.center.y - 0.5);
    return ofSprite;
  }
  return object.boundingSphere === undefined ? (object.geometry?.boundingSphere ?? null) : object.boundingSphere;
}
