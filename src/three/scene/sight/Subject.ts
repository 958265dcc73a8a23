import type { BufferGeometry, Camera, LOD, Material } from 'three';
import type { Occluder } from '../../../occlusion/index.js';
import { Shape, versionOf } from '../../Shape.js';
import { usesOwn } from '../../stock.js';
import { placeBox, worldBox } from '../../worldBox.js';
import type { SceneNode } from '../SceneNode.js';
import { cornerCount } from './occluders.js';
import type { MaterialState } from './traits.js';

/** How the renderer's walk comes to an object. */
export const Reach = {
  Never: 0,
  /** Under something that may hide or cut it: a clipping group, a render bundle, or an `LOD` with rules of its own. */
  Doubtful: 1,
  Surely: 2,
} as const;

/** What the tests of size and occlusion keep about a node. It is made when the node first comes into view. */
export class Subject {
  /** The material that the object had last, if only one. */
  state: MaterialState | undefined = undefined;
  /** Its traits in this pass. */
  traits = 0;
  /** Its vertices, once they have stayed the same from one pass to the next. */
  shape: Shape | undefined = undefined;
  /** These two make it a candidate for `OcclusionBuffer.drawBest`. */
  occluder: Occluder | undefined = undefined;
  model: ArrayLike<number> | undefined = undefined;
  triangles = 0;
  /** Its node's. */
  readonly id: number;
  #geometry: BufferGeometry | undefined = undefined;
  #positionVersion = -1;
  #boxMoves = -1;
  #reach: number = Reach.Never;
  #reachPass = 0;

  static of(node: SceneNode): Subject {
    node.extra ??= new Subject(node);
    return node.extra as Subject;
  }

  private constructor(readonly node: SceneNode) {
    this.id = node.id;
  }

  /**
   * Brings `shape` up to date, and its box in the world among `boxes`.
   * Returns false while the vertices keep changing: that is not worth it.
   */
  measure(boxes: Float64Array): boolean {
    const { object, moves } = this.node;
    const { geometry } = object;
    if (geometry !== this.#geometry || !this.shape?.describes(geometry)) {
      const version = versionOf(geometry.attributes.position);
      const isChanging = geometry === this.#geometry && version !== this.#positionVersion;
      this.#geometry = geometry;
      this.#positionVersion = version;
      this.shape = isChanging ? undefined : Shape.of(geometry);
      this.triangles = Math.floor(cornerCount(geometry) / 3);
      this.#boxMoves = -1;
    }
    if (!this.shape) return false;
    if (this.#boxMoves !== moves) {
      this.#boxMoves = moves;
      placeBox(this.shape.box, object.matrixWorld.elements, 0);
      boxes.set(worldBox, 6 * this.id);
    }
    return true;
  }

  hasMaterial(material: Material | Material[]): boolean {
    return this.state?.material === material;
  }

  /** How the walk comes to this object's children. */
  reachOfChildren(camera: Camera, pass: number): number {
    if (this.#reachPass === pass) return this.#reach;
    const { object, parent, isBundled } = this.node;
    let reach = parent ? Subject.of(parent).reachOfChildren(camera, pass) : Reach.Surely;
    if (!object.visible) reach = Reach.Never;
    if (isBundled || object.isClippingGroup) reach = Math.min(reach, Reach.Doubtful);
    if (object.isLOD && reach !== Reach.Never) {
      const lod = object as unknown as LOD;
      // The renderer is about to do the same. For one camera, a second update changes nothing.
      if (usesOwn(lod, 'update')) reach = Reach.Doubtful;
      else if (lod.autoUpdate && lod.layers.test(camera.layers)) lod.update(camera);
    }
    this.#reachPass = pass;
    this.#reach = reach;
    return reach;
  }
}
