import { type Camera, FrontSide, type InstancedMesh, Matrix4, type Mesh, type Object3D } from 'three';
import type { OcclusionBuffer } from '../../../occlusion/index.js';
import { Shape } from '../../Shape.js';
import type { SceneMirror } from '../SceneMirror.js';
import type { SceneNode } from '../SceneNode.js';
import { commonSide, occluderOf } from './occluders.js';

const model = /* @__PURE__ */ new Matrix4();

/** The occluders that the user vouches for. */
export class Vouched {
  readonly #roots: readonly Object3D[];
  readonly #mirror: SceneMirror;
  /** One that has left the scene hides nothing. One that was never in it stands in for something that is. */
  readonly #wasInScene = new WeakSet<Object3D>();
  readonly #meshes: Mesh[] = [];

  constructor(roots: readonly Object3D[], mirror: SceneMirror) {
    this.#roots = [...roots];
    this.#mirror = mirror;
    for (const root of roots)
      root.traverseAncestors((each) => each === mirror.root.object && this.#wasInScene.add(root));
  }

  /** Finds those that hide something from this camera. Returns whether there are any. */
  find(camera: Camera, isDrawn: (node: SceneNode) => boolean): boolean {
    this.#meshes.length = 0;
    for (const root of this.#roots) {
      if (this.#mirror.nodeOf(root)) this.#wasInScene.add(root);
      const isStandIn = !this.#wasInScene.has(root);
      if (isStandIn) root.updateWorldMatrix(true, true);
      root.traverse((object) => {
        if (!('isMesh' in object) || 'isBatchedMesh' in object || !object.layers.test(camera.layers)) return;
        const node = this.#mirror.nodeOf(object);
        if (isStandIn || (node && isDrawn(node))) this.#meshes.push(object as Mesh);
      });
    }
    return this.#meshes.length > 0;
  }

  drawInto(buffer: OcclusionBuffer): void {
    for (const mesh of this.#meshes.splice(0)) {
      const { geometry, matrixWorld } = mesh;
      const occluder = occluderOf(geometry, Shape.of(geometry), commonSide(mesh) ?? FrontSide, () => true);
      if (!occluder) continue;
      if (!('isInstancedMesh' in mesh)) {
        buffer.draw(occluder, matrixWorld.elements);
        continue;
      }
      const { count, instanceMatrix } = mesh as InstancedMesh;
      for (let id = 0; instanceMatrix.array && id < Math.min(count, instanceMatrix.count); id++) {
        // three.js draws a mirrored instance inside out.
        if (!(model.fromArray(instanceMatrix.array, 16 * id).determinant() > 0)) continue;
        buffer.draw(occluder, model.premultiply(matrixWorld).elements);
      }
    }
  }
}
