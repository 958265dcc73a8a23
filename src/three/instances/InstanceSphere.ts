import { type InstancedMesh, Sphere } from 'three';
import { Shape } from '../Shape.js';
import { Inputs } from './Inputs.js';

/** What rounding may add to the radius that three.js has found for the same instances. */
const ROUNDING = 1 + 1e-6;

/** Lets three.js go on testing a mesh's bounding sphere, though its instances may have left that. */
export class InstanceSphere {
  readonly #inputs = new Inputs();
  readonly #grown = new Sphere();
  #radius = 0;

  /** The mesh's own sphere, or a larger one with the same centre, which the mesh is sorted by. */
  around(mesh: InstancedMesh): Sphere | null {
    const { boundingSphere: sphere, instanceMatrix, geometry, count } = mesh;
    // three.js is about to compute it.
    if (!sphere) return null;
    const shape = Shape.of(geometry);
    const { center } = sphere;
    this.#inputs.note(instanceMatrix).note(instanceMatrix.version).note(count).note(shape);
    if (this.#inputs.end() || !center.equals(this.#grown.center)) {
      this.#grown.center.copy(center);
      this.#radius = geometry.boundingSphere && !shape.isEdited ? reachOf(mesh, geometry.boundingSphere, sphere) : NaN;
    }
    if (this.#radius <= ROUNDING * sphere.radius) return sphere;
    this.#grown.radius = Number.isNaN(this.#radius) ? Infinity : this.#radius;
    return this.#grown;
  }
}

/** How far from the centre of `whole` the instances reach, if each fills `local`. NaN if that is not known. */
function reachOf({ instanceMatrix, count }: InstancedMesh, local: Sphere, whole: Sphere): number {
  const { x, y, z } = local.center;
  const { x: centreX, y: centreY, z: centreZ } = whole.center;
  const { radius } = local;
  const m = instanceMatrix.array;
  if (!(m?.length >= 16 * count)) return NaN;
  let reach = 0;
  for (let at = 0; at < 16 * count; at += 16) {
    const distance = squared(
      m[at] * x + m[at + 4] * y + m[at + 8] * z + m[at + 12] - centreX,
      m[at + 1] * x + m[at + 5] * y + m[at + 9] * z + m[at + 13] - centreY,
      m[at + 2] * x + m[at + 6] * y + m[at + 10] * z + m[at + 14] - centreZ,
    );
    const scale = Math.max(
      squared(m[at], m[at + 1], m[at + 2]),
      squared(m[at + 4], m[at + 5], m[at + 6]),
      squared(m[at + 8], m[at + 9], m[at + 10]),
    );
    const own = Math.sqrt(distance) + radius * Math.sqrt(scale);
    if (own > reach) reach = own;
  }
  return reach;
}

const squared = (x: number, y: number, z: number): number => x * x + y * y + z * z;
