import type { BufferGeometry, Material, Object3D, Sphere, Vector2 } from 'three';
import { stockMethod } from '../stock.js';

/** The fields of three.js's classes that tell how an object is drawn. */
export interface SceneObject extends Object3D {
  geometry: BufferGeometry;
  material: Material | Material[];
  /** Only on those that are not bounded by their geometry's: instanced, batched and skinned meshes. */
  boundingSphere?: Sphere | null;
  center: Vector2;
  isMesh?: true;
  isLine?: true;
  isPoints?: true;
  isSprite?: true;
  isLight?: true;
  isLOD?: true;
  isCamera?: true;
  isBone?: true;
  isBundleGroup?: true;
  isClippingGroup?: true;
  isInstancedMesh?: true;
  isBatchedMesh?: true;
  isSkinnedMesh?: true;
  occlusionTest?: boolean;
}

/** What the renderer's walk does with an object. */
export const Role = {
  /** Passes through it to its children. */
  Container: 0,
  /** Draws it, if its sphere is in the frustum. */
  Drawn: 1,
  /** Does something else wherever it is, as with a light or an `LOD`. */
  Needed: 2,
} as const;

const CONTAINER_TYPES = ['Object3D', 'Group', 'Bone', 'Scene'];
const NO_CHILDREN: SceneNode[] = [];

/** What is known of one object of the scene. */
export class SceneNode {
  readonly role: number;
  /** three.js's own test of its frustum for this class, where there is one. */
  readonly stockFrustumTest: unknown;
  /** Whether it is a render bundle, or in one. Those are recorded once and played back, so they stay whole. */
  readonly isBundled: boolean;
  readonly isPlainMesh: boolean;
  children = NO_CHILDREN;
  /** The objects of `children`, to compare with the object's own without visiting each. */
  childObjects = NO_CHILDREN as unknown as Object3D[];
  /** Among its parent's children. */
  index = 0;
  /** Whether its matrices are kept up even in a static scene. */
  isLive = false;
  /** Whether it is new, or was named in `update`. */
  isPending = true;
  /** The local sphere that its world sphere was made from. Null stands for one that holds everything. */
  sphere: Sphere | null | undefined = undefined;
  /** Goes up whenever its world matrix changes. */
  moves = 0;

  /** The number of the last cut that kept it, and what that kept of its children. */
  keptIn = 0;
  kept: Object3D[] | undefined = undefined;
  lastKeptIndex = 0;
  /** For tests other than the frustum's. */
  extra: unknown = undefined;

  constructor(
    readonly object: SceneObject,
    readonly parent: SceneNode | undefined,
    /** Also that of its sphere. */
    readonly id: number,
  ) {
    const { isLight, isLOD, isBundleGroup, isMesh, isLine, isPoints, isSprite, type } = object;
    if (isLight || isLOD || isBundleGroup) this.role = Role.Needed;
    else if (isMesh || isLine || isPoints || isSprite) this.role = Role.Drawn;
    else this.role = CONTAINER_TYPES.includes(type) ? Role.Container : Role.Needed;
    this.stockFrustumTest = this.role === Role.Drawn ? frustumTestOf(object) : undefined;
    this.isPlainMesh = type === 'Mesh' && this.role === Role.Drawn && object.boundingSphere === undefined;
    this.isBundled = isBundleGroup === true || parent?.isBundled === true;
  }

  /** Makes it live, and its ancestors, which it moves with. */
  keepLive(): void {
    for (let node: SceneNode | undefined = this; node && !node.isLive; node = node.parent) node.isLive = true;
  }
}

const frustumTests = /* @__PURE__ */ new WeakMap<object, unknown>();

/** `Object3D` has an empty one, and `Mesh`, `Line`, `Points` and `Sprite` each have the real one. */
function frustumTestOf(object: Object3D): unknown {
  const prototype = Object.getPrototypeOf(object);
  if (!frustumTests.has(prototype)) {
    const empty = stockMethod(object, 'intersectsFrustum');
    let test = empty;
    for (let at = prototype; at?.intersectsFrustum !== empty; at = Object.getPrototypeOf(at))
      test = at.intersectsFrustum;
    // A release without the method must not take a subclass's for its own.
    frustumTests.set(prototype, empty && test);
  }
  return frustumTests.get(prototype);
}
