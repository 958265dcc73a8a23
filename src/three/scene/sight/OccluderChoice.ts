import { type Camera, type InstancedMesh, Matrix4, type Mesh, type Object3D, Vector3 } from 'three';
import type { Occluder, OcclusionBuffer } from '../../../occlusion/index.js';
import { Shape } from '../../Shape.js';
import type { SizeTest } from '../../SizeTest.js';
import { commonSide, cornerCount, occluderOf } from './occluders.js';
import type { Subject } from './Subject.js';

interface Candidate {
  occluder: Occluder;
  model: ArrayLike<number>;
}

/** A mesh whose middle side is under this share of the picture's height hides too little. */
const LEAST_SIZE = 0.04;
/** Making an occluder of more triangles would stall a frame. The buffer picks from the parts of one this large. */
const MOST_TRIANGLES = 65_536;
/** Making an occluder takes about half a microsecond a triangle, so a new view spreads that over frames. */
const TRIANGLES_BUILT_A_PASS = 16_384;
/** Looking through more instances than this each frame costs more than their hiding saves. */
const MOST_INSTANCES = 20_000;

const matrix = /* @__PURE__ */ new Matrix4();

const middleOf = (x: number, y: number, z: number): number => Math.max(Math.min(x, y), Math.min(Math.max(x, y), z));

/** Gathers the meshes that are worth drawing into the occlusion buffer. */
export class OccluderChoice {
  readonly #candidates: Candidate[] = [];
  readonly #spareModels: Float64Array[] = [];
  #modelsInUse = 0;
  #buildBudget = 0;
  readonly #eye = new Vector3();
  /** A thing is large enough if the square of its size is over `#perDistance` times that of its distance, plus `#fixed`. */
  #perDistance = 0;
  #fixed = 0;

  get isEmpty(): boolean {
    return this.#candidates.length === 0;
  }

  begin(camera: Camera): void {
    this.#candidates.length = 0;
    this.#modelsInUse = 0;
    this.#buildBudget = TRIANGLES_BUILT_A_PASS;
    this.#eye.setFromMatrixPosition(camera.matrixWorld);
    const { elements } = camera.projectionMatrix;
    const least = ((2 * LEAST_SIZE) / elements[5]) ** 2;
    [this.#perDistance, this.#fixed] = elements[11] === 0 ? [0, least] : [least, 0];
  }

  /** @param subject Opaque, and measured into `boxes`. */
  offer(subject: Subject, boxes: Float64Array): void {
    const { id, shape } = subject;
    const at = 6 * id;
    const x = boxes[at + 3] - boxes[at];
    const y = boxes[at + 4] - boxes[at + 1];
    const z = boxes[at + 5] - boxes[at + 2];
    const size = middleOf(x, y, z);
    if (!shape || !this.#isLarge(size * size, boxes[at] + x / 2, boxes[at + 1] + y / 2, boxes[at + 2] + z / 2)) return;
    const { object } = subject.node;
    subject.occluder = this.#occluderOf(object, shape);
    subject.model = object.matrixWorld.elements;
    if (subject.occluder) this.#candidates.push(subject as Candidate);
  }

  /** @param sizes Finds the instances that are not drawn, and so hide nothing. */
  offerInstances(mesh: InstancedMesh, sizes: SizeTest | undefined): void {
    const { instanceMatrix, matrixWorld, geometry } = mesh;
    const count = Math.min(mesh.count, instanceMatrix.count);
    if (count > MOST_INSTANCES || !instanceMatrix.array || 'isStorageInstancedBufferAttribute' in instanceMatrix)
      return;
    if (instanceMatrix.meshPerAttribute !== 1) return;
    const shape = Shape.of(geometry);
    const { box } = shape;
    const [sizeX, sizeY, sizeZ] = [0, 1, 2].map(
      (axis) => ((box[axis + 3] - box[axis]) * matrixWorld.getMaxScaleOnAxis()) ** 2,
    );
    const [{ array: m }, { elements: w }] = [instanceMatrix, matrixWorld];
    let occluder: Occluder | undefined;

    for (let at = 0; at < 16 * count; at += 16) {
      const x = sizeX * (m[at] ** 2 + m[at + 1] ** 2 + m[at + 2] ** 2);
      const y = sizeY * (m[at + 4] ** 2 + m[at + 5] ** 2 + m[at + 6] ** 2);
      const z = sizeZ * (m[at + 8] ** 2 + m[at + 9] ** 2 + m[at + 10] ** 2);
      const worldX = w[0] * m[at + 12] + w[4] * m[at + 13] + w[8] * m[at + 14] + w[12];
      const worldY = w[1] * m[at + 12] + w[5] * m[at + 13] + w[9] * m[at + 14] + w[13];
      const worldZ = w[2] * m[at + 12] + w[6] * m[at + 13] + w[10] * m[at + 14] + w[14];
      if (!this.#isLarge(middleOf(x, y, z), worldX, worldY, worldZ)) continue;
      // three.js draws a mirrored instance inside out.
      if (!(matrix.fromArray(m, at).determinant() > 0) || sizes?.isSmall(box, m, at, matrixWorld)) continue;
      occluder ??= this.#occluderOf(mesh, shape);
      if (!occluder) return;
      this.#spareModels[this.#modelsInUse] ??= new Float64Array(16);
      const model = this.#spareModels[this.#modelsInUse++];
      model.set(matrix.premultiply(matrixWorld).elements);
      this.#candidates.push({ occluder, model });
    }
  }

  drawInto(buffer: OcclusionBuffer, triangles: number): void {
    buffer.drawBest(this.#candidates, triangles);
    this.#candidates.length = 0;
  }

  #isLarge(squaredSize: number, x: number, y: number, z: number): boolean {
    const eye = this.#eye;
    return squaredSize > this.#perDistance * ((x - eye.x) ** 2 + (y - eye.y) ** 2 + (z - eye.z) ** 2) + this.#fixed;
  }

  #occluderOf(mesh: Pick<Mesh, 'geometry' | 'material'> & Object3D, shape: Shape): Occluder | undefined {
    const side = commonSide(mesh);
    if (side === undefined || cornerCount(mesh.geometry) > 3 * MOST_TRIANGLES) return undefined;
    return occluderOf(mesh.geometry, shape, side, this.#mayBuild);
  }

  readonly #mayBuild = (triangles: number): boolean => {
    if (this.#buildBudget <= 0) return false;
    this.#buildBudget -= triangles;
    return true;
  };
}
