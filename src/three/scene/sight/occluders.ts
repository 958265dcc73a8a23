import { BackSide, type BufferGeometry, DoubleSide, type Mesh, type Side } from 'three';
import { Occluder } from '../../../occlusion/index.js';
import { materialsOf } from '../../materials.js';
import { type Shape, versionOf } from '../../Shape.js';

interface Built {
  index: BufferGeometry['index'];
  indexVersion: number;
  start: number;
  end: number;
  bySide: (Occluder | undefined)[];
}

const built = /* @__PURE__ */ new WeakMap<Shape, Built>();

/** How many indices, or vertices if there are none, the geometry has. */
export const cornerCount = ({ index, attributes }: BufferGeometry): number =>
  (index ?? attributes.position)?.count ?? 0;

/** The side that all of a mesh's triangles are drawn with, if all are drawn, and with the same. */
export function commonSide(mesh: Pick<Mesh, 'geometry' | 'material'>): Side | undefined {
  const { material, geometry } = mesh;
  if (!Array.isArray(material)) return material.side;
  let end = 0;
  for (const { start, count, materialIndex = 0 } of geometry.groups) {
    if (start !== end || start % 3 !== 0 || !material[materialIndex]) return undefined;
    end = start + count;
  }
  const sides = new Set(materialsOf(mesh).map(({ side }) => side));
  return end >= cornerCount(geometry) && geometry.drawRange.start % 3 === 0 && sides.size === 1
    ? [...sides][0]
    : undefined;
}

/**
 * The triangles that three.js draws of a geometry. Gives nothing if they cannot be read.
 * @param mayBuild Asked before triangles are copied, with how many there are.
 */
export function occluderOf(
  geometry: BufferGeometry,
  shape: Shape,
  side: Side,
  mayBuild: (triangles: number) => boolean,
): Occluder | undefined {
  const { index, drawRange } = geometry;
  const indexVersion = versionOf(index);
  const start = Math.max(drawRange.start, 0);
  const end = Math.min(drawRange.start + drawRange.count, cornerCount(geometry));
  let known = built.get(shape);
  if (known?.index !== index || known.indexVersion !== indexVersion || known.start !== start || known.end !== end) {
    known = { index, indexVersion, start, end, bySide: [] };
    built.set(shape, known);
  }
  if (known.bySide[side]) return known.bySide[side];

  const { position } = geometry.attributes;
  const triangles = Math.floor((end - start) / 3);
  if (!(triangles > 0 && shape.isReadable && position.array && (!index || index.array) && mayBuild(triangles)))
    return undefined;
  const corners = new Float32Array(9 * triangles);
  for (let i = 0; i < 3 * triangles; i++) {
    const corner = start + (side === BackSide ? 3 * triangles - 1 - i : i);
    const vertex = index ? index.getX(corner) : corner;
    // An index beyond the vertices gives NaN, and its triangle hides nothing.
    corners[3 * i] = position.getX(vertex);
    corners[3 * i + 1] = position.getY(vertex);
    corners[3 * i + 2] = position.getZ(vertex);
  }
  known.bySide[side] = new Occluder(corners, null, { doubleSided: side === DoubleSide });
  return known.bySide[side];
}
