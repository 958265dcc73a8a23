import { BackSide, type BufferGeometry, DoubleSide, type Material, type Side } from 'three';
import type { Surface } from '../../scene/DrawRecord.js';
import { type Shape, versionOf } from '../Shape.js';

/** How many indices, or vertices if there are none, the geometry has. */
export const cornerCount = ({ index, attributes }: BufferGeometry): number =>
  (index ?? attributes.position)?.count ?? 0;

/** Whether a mesh with these materials draws every triangle of its geometry. */
export function drawsAllGroups(geometry: BufferGeometry, materials: Material[]): boolean {
  let end = 0;
  for (const { start, count, materialIndex = 0 } of geometry.groups) {
    if (start !== end || start % 3 !== 0 || !materials[materialIndex]) return false;
    end = start + count;
  }
  return end >= cornerCount(geometry) && geometry.drawRange.start % 3 === 0;
}

/** The triangles that three.js draws of one range of a geometry's corners, as they are now. */
export class GeometrySurface implements Surface {
  readonly triangles: number;
  readonly doubleSided: boolean;
  readonly isEdited: boolean;
  readonly #index: BufferGeometry['index'];
  readonly #indexVersion: number;

  constructor(
    private readonly geometry: BufferGeometry,
    private readonly shape: Shape,
    private readonly side: Side,
    private readonly start: number,
    private readonly end: number,
    readonly box: ArrayLike<number> = shape.box,
  ) {
    this.triangles = Math.max(Math.floor((end - start) / 3), 0);
    this.doubleSided = side === DoubleSide;
    this.isEdited = shape.isEdited;
    this.#index = geometry.index;
    this.#indexVersion = versionOf(geometry.index);
  }

  describes(shape: Shape, start: number, end: number): boolean {
    const { index } = this.geometry;
    const hasSameIndex = index === this.#index && versionOf(index) === this.#indexVersion;
    return shape === this.shape && hasSameIndex && start === this.start && end === this.end;
  }

  read(firstTriangle: number, count: number, corners: Float32Array | Float64Array): boolean {
    const { index, attributes } = this.geometry;
    const { position } = attributes;
    // It is read over several frames, and may have been edited since the first.
    if (!this.shape.describes(this.geometry) || !this.describes(this.shape, this.start, this.end)) return false;
    if (!(count > 0 && this.shape.isReadable && position?.array && (!index || index.array))) return false;
    // The largest index restarts the primitive in WebGL, which regroups all the corners after it.
    const restart = index ? 256 ** index.array.BYTES_PER_ELEMENT - 1 : -1;
    const isReversed = this.side === BackSide;
    for (let i = 0; i < 3 * count; i++) {
      const corner = this.start + 3 * firstTriangle + (isReversed ? i + 2 - 2 * (i % 3) : i);
      const vertex = index ? index.getX(corner) : corner;
      if (vertex === restart) return false;
      // An index beyond the vertices gives NaN, and its triangle hides nothing.
      corners[3 * i] = position.getX(vertex);
      corners[3 * i + 1] = position.getY(vertex);
      corners[3 * i + 2] = position.getZ(vertex);
    }
    return true;
  }
}
