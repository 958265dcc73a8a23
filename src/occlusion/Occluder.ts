import { countOf } from '../batch/checks.js';
import { buildMesh } from './mesh/buildMesh.js';
import type { Mesh } from './mesh/Mesh.js';
import { finish } from './mesh/work.js';

export interface OccluderOptions {
  /** Whether the back of a triangle hides things too. By default only its front does. */
  doubleSided?: boolean;
  /**
   * Makes a detailed mesh much quicker to draw. A flat or bumpy side keeps only its outline, at the depth of its deepest
   * point, and a part that is small on the screen is left out. It never hides more than the real triangles do.
   */
  simplify?: boolean;
}

/** A triangle mesh that hides what is behind it, made ready for an OcclusionBuffer. It may be open or closed. */
export class Occluder {
  /**
   * How many triangles can hide something: not those that repeat a position, or have one that is NaN or infinite.
   * After `simplify`, how many triangles it costs as much as.
   */
  readonly triangles: number;
  /** Min xyz, then max xyz, of those triangles. */
  readonly bounds: Float64Array;
  readonly doubleSided: boolean;
  /** @internal */
  readonly mesh: Mesh;

  /**
   * Copies the mesh, and finds which triangles share an edge: those with exactly the same positions at its ends.
   * @param positions x, y and z for each vertex.
   * @param indices Three for each triangle, counter-clockwise from its front. By default each three vertices make one.
   */
  constructor(positions: ArrayLike<number>, indices?: ArrayLike<number> | null, options?: OccluderOptions) {
    const vertices = countOf(positions, 3, 'vertex', 'Occluder', 'constructor: positions');
    if (indices == null) countOf(positions, 9, 'triangle', 'Occluder', 'constructor: positions without indices');
    else countOf(indices, 3, 'triangle', 'Occluder', 'constructor: indices');

    const corners = new Uint32Array(indices?.length ?? vertices);
    for (let i = 0; i < corners.length; i++) {
      const index = indices ? indices[i] : i;
      if (!Number.isInteger(index) || index < 0 || index >= vertices) {
        throw new RangeError(`Occluder.constructor: indices[${i}] is ${index}, but there are ${vertices} vertices.`);
      }
      corners[i] = index;
    }
    const copy = new Float64Array(positions.length);
    for (let i = 0; i < copy.length; i++) copy[i] = typeof positions[i] === 'number' ? positions[i] : Number.NaN;

    this.mesh = finish(buildMesh(copy, corners, options?.simplify === true ? 'rough' : 'none'));
    this.triangles = this.mesh.trianglesOf(0, this.mesh.shapes.length);
    this.doubleSided = options?.doubleSided === true;
    this.bounds = this.mesh.bounds;
  }

  /** The memory held. */
  get byteLength(): number {
    return this.mesh.byteLength;
  }
}
