import type { BufferGeometry, Material, Object3D, Plane, Sphere, Vector2 } from 'three';
import type { DrawRecord } from '../../scene/DrawRecord.js';
import { isKnownRelease } from '../release.js';
import { isDeclared, stockMethod } from '../stock.js';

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
  isGroup?: true;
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
  count?: number;
}

/** What the renderer's walk does with an object. */
export const Role = {
  /** Passes through it to its children. */
  Container: 0,
  /** Draws it, if its sphere is in the frustum. */
  Drawn: 1,
  /** Does something else wherever it is, as with a light. The renderer is always given it. */
  Needed: 2,
} as const;

/** What an object has from its ancestors, or passes on to its descendants. */
export const Lineage = {
  UserOccluder: 1,
  UserOccludee: 2,
  /** It is, or is under, something that may draw its descendants by rules of its own, such as a render bundle. */
  Unknown: 4,
} as const;

/** How the renderer's walk comes to an object. */
export interface Route {
  /** False if an ancestor is not visible. */
  readonly isOpen: boolean;
  /** False under something that may hide or draw its descendants by rules of its own. */
  readonly isCertain: boolean;
  /** The `renderOrder` of the nearest group. */
  readonly groupOrder: number;
  /** Those of its clipping groups. It is surely drawn where all of them keep it. */
  readonly clippingPlanes: readonly Plane[];
}

/** Up to so many children, searching them costs less than keeping a map. */
const MOST_SEARCHED = 256;

/** What is kept for an object with children. */
export class Branch {
  nodes: SceneNode[] = [];
  /** The objects of `nodes`, to compare with the real children without visiting each. */
  objects: Object3D[] = [];
  /** The `order` of the first node after its descendants. */
  end = 0;
  /** How the walk comes to its children, and the number of the pass that this was found for. */
  route: Route | undefined = undefined;
  routePass = 0;
  /** Listens to the object, in a static scene. */
  onChildAdded: ((event: { child: Object3D }) => void) | undefined = undefined;
  #byObject: Map<Object3D, SceneNode> | undefined = undefined;

  /** Among `nodes`, or -1. */
  placeOf(object: Object3D): number {
    if (!this.#byObject) return this.objects.indexOf(object);
    const { nodes } = this;
    const node = this.#byObject.get(object);
    let [low, high] = [0, nodes.length - 1];
    while (node && low < high) {
      const middle = (low + high) >>> 1;
      if (nodes[middle].order < node.order) low = middle + 1;
      else high = middle;
    }
    return node && nodes[low] === node ? low : -1;
  }

  replaceChildren(objects: Object3D[], nodes: SceneNode[], added: SceneNode[], removed: SceneNode[]): void {
    this.objects = objects;
    this.nodes = nodes;
    if (!this.#byObject && nodes.length <= MOST_SEARCHED) return;
    const unmapped = this.#byObject ? added : nodes;
    this.#byObject ??= new Map();
    for (const { object } of removed) this.#byObject.delete(object);
    for (const node of unmapped) this.#byObject.set(node.object, node);
  }
}

/** What is known of one object of the scene. There is one for every object, so it is small. */
export class SceneNode {
  readonly role: number;
  /** three.js's own test of its frustum for this class, where there is one. */
  readonly stockFrustumTest: unknown;
  readonly isPlainMesh: boolean;
  branch: Branch | undefined = undefined;
  /** Its place in a walk of the whole scene. */
  order = 0;
  /** Whether its matrices are kept up even in a static scene. */
  isLive = false;
  /** Whether it is new, or was named in `update`. */
  isPending = true;
  /** The local sphere that its world sphere was made from. Null stands for one that holds everything. */
  sphere: Sphere | null | undefined = undefined;
  /** Goes up whenever its world matrix changes. */
  moves = 0;
  /** Made when it first comes into view. */
  record: DrawRecord | undefined = undefined;

  constructor(
    readonly object: SceneObject,
    readonly parent: SceneNode | undefined,
    /** Also that of its sphere. */
    readonly id: number,
    /** Bits of `Lineage`. */
    readonly lineage: number,
  ) {
    this.role = parent ? roleOf(object) : Role.Container;
    this.stockFrustumTest = this.role === Role.Drawn ? frustumTestOf(object) : undefined;
    this.isPlainMesh = object.type === 'Mesh' && this.role === Role.Drawn && object.boundingSphere === undefined;
    if (this.role === Role.Needed && !object.isLight && !object.isClippingGroup) this.lineage |= Lineage.Unknown;
  }

  /** Makes it live, and its ancestors, which it moves with. */
  keepLive(): void {
    for (let node: SceneNode | undefined = this; node && !node.isLive; node = node.parent) node.isLive = true;
  }
}

/** A renderer tells objects apart by such flags. These make no difference to its walk in any release. */
const CONTAINER_FLAG = /^is(Object3D|Group|Scene|Bone|LOD|\w*Camera)$/;

function roleOf(object: SceneObject): number {
  if (object.isLight) return Role.Needed;
  if (object.isMesh || object.isLine || object.isPoints || object.isSprite) return Role.Drawn;
  if (object.isBundleGroup || object.isClippingGroup || 'isLightProbeGrid' in object) return Role.Needed;
  // No release that we know looks for other flags. A newer one may look for any.
  const hasUnknownFlag =
    !isKnownRelease() && Object.keys(object).some((key) => /^is[A-Z]/.test(key) && !CONTAINER_FLAG.test(key));
  return hasUnknownFlag ? Role.Needed : Role.Container;
}

const frustumTests = /* @__PURE__ */ new WeakMap<object, unknown>();

/** `Object3D` has an empty one, and `Mesh`, `Line`, `Points` and `Sprite` each have the real one. */
function frustumTestOf(object: Object3D): unknown {
  const prototype = Object.getPrototypeOf(object);
  const known = frustumTests.get(prototype);
  if (known) return known;
  if (!frustumTests.has(prototype)) {
    const empty = stockMethod(object, 'intersectsFrustum');
    let test = empty;
    for (let at = prototype; at?.intersectsFrustum !== empty; at = Object.getPrototypeOf(at))
      test = at.intersectsFrustum;
    // A release without the method must not take a subclass's for its own.
    frustumTests.set(prototype, empty && (isDeclared(test, 'intersectsFrustum') ? test : null));
  }
  return frustumTests.get(prototype);
}
