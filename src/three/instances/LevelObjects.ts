import type { InstancedMesh, Material, Object3D } from 'three';
import type { DetailLevel } from '../options.js';
import { override } from '../renderer/Edits.js';
import { usesOwn } from '../stock.js';

/** An object that has all of another's properties but these. It is in no scene. */
export function inheriting<Base extends object>(base: Base, own: object): Base {
  return Object.create(base, Object.getOwnPropertyDescriptors(own));
}

/**
 * One object for each level of detail, for the renderer to walk after the scene. So three.js sorts each level, and picks
 * its shadow material, by that level's material. They call the mesh's hooks, and give those the mesh itself.
 */
export class LevelObjects {
  readonly objects: InstancedMesh[];
  readonly #mesh: InstancedMesh;
  /** By the real group. `WebGPURenderer` keeps state for each, so they must stay the same objects. */
  readonly #groups = new WeakMap<Object3D, Object3D>();
  #root: Object3D | undefined;

  constructor(mesh: InstancedMesh, levels: readonly DetailLevel[]) {
    this.#mesh = mesh;
    this.objects = levels.map((level) => objectFor(mesh, level, () => this.#isShown()));
  }

  /** The objects, under copies of the mesh's groups, which set their `renderOrder` and may clip them. */
  listUnder(root: Object3D): Object3D[] {
    this.#root = root;
    let list: Object3D[] = this.objects;
    for (let at = this.#mesh.parent; at && at !== root && this.#mesh !== root; at = at.parent) {
      if (!('isGroup' in at)) continue;
      const group = this.#groups.get(at) ?? inheriting(at, { children: list });
      this.#groups.set(at, Object.assign(group, { children: list }));
      list = [group];
    }
    return list;
  }

  /** An `LOD` above the mesh may have hidden it since the walk began. */
  #isShown(): boolean {
    let at: Object3D | null = this.#mesh;
    while (at?.visible && at !== this.#root) at = at.parent;
    return !!at?.visible;
  }
}

function objectFor(mesh: InstancedMesh, { geometry, material }: DetailLevel, isShown: () => boolean): InstancedMesh {
  const own: Partial<InstancedMesh> = {
    geometry,
    children: [],
    get material() {
      return material ?? mesh.material;
    },
    get visible() {
      return isShown();
    },
    onBeforeRender(...args) {
      mesh.onBeforeRender(...args);
      if ('isWebGLRenderer' in args[0] && usesOwn(args[4], 'onBeforeRender')) giveMeshToHook(args[4], mesh);
    },
    onAfterRender: (...args) => mesh.onAfterRender(...args),
    onBeforeShadow: (renderer, _, ...rest) => mesh.onBeforeShadow(renderer, mesh as never, ...rest),
    onAfterShadow: (renderer, _, ...rest) => mesh.onAfterShadow(renderer, mesh as never, ...rest),
  };
  return inheriting(mesh, own);
}

/** For the one call of the material's `onBeforeRender` that is about to come. */
function giveMeshToHook(material: Material, mesh: Object3D): void {
  const restore = override(material, 'onBeforeRender', (renderer, scene, camera, geometry, _, group) => {
    restore();
    material.onBeforeRender(renderer, scene, camera, geometry, mesh, group);
  });
}
