import type { BufferAttribute, BufferGeometry, InterleavedBufferAttribute } from 'three';

export type Attribute = BufferAttribute | InterleavedBufferAttribute;

export const versionOf = (attribute?: Attribute | null): number =>
  attribute ? ('data' in attribute ? attribute.data : attribute).version : -1;

const EMPTY = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
const shapes = /* @__PURE__ */ new WeakMap<BufferGeometry, Shape>();

/**
 * A geometry's vertices as they are now. An edit makes a new `Shape`, so what is derived from one can be cached by it.
 * The geometry's own `boundingBox` may be out of date, and is not ours to set.
 */
export class Shape {
  /** Min xyz, then max xyz, around every blend of the morph targets with weights from 0 to 1. */
  readonly box = new Float64Array(6);
  /** Whether the vertices could be read. They may be on the GPU only. */
  readonly isReadable: boolean;
  readonly #position: Attribute | undefined;
  readonly #version: number;
  readonly #targets: Attribute[] | undefined;
  /** The boxes of the positions and of each morph target, over the first `#measured` vertices. */
  readonly #ranges: Float64Array[];
  #measured = 0;

  static of(geometry: BufferGeometry): Shape {
    return Shape.measure(geometry, Infinity) as Shape;
  }

  /**
   * Gives nothing until all vertices have been measured.
   * @param mostVertices How many more of them this call may read, if the geometry has been edited.
   */
  static measure(geometry: BufferGeometry, mostVertices: number): Shape | undefined {
    let shape = shapes.get(geometry);
    if (!shape?.describes(geometry)) {
      shape = new Shape(geometry, shape !== undefined);
      shapes.set(geometry, shape);
    }
    return shape.#measureMore(geometry, shape.isEdited ? mostVertices : Infinity) ? shape : undefined;
  }

  private constructor(
    geometry: BufferGeometry,
    /** Whether the geometry had another shape before. */
    readonly isEdited: boolean,
  ) {
    const position: Attribute | undefined = geometry.attributes.position;
    this.#position = position;
    this.#version = versionOf(position);
    this.#targets = geometry.morphAttributes.position?.slice();
    const targets = this.#targets ?? [];
    this.isReadable = [position, ...targets].every((each) => each?.array && each.itemSize === 3);
    this.box.set(this.isReadable ? EMPTY : declaredBox(geometry));
    this.#ranges = this.isReadable ? [position, ...targets].map(() => Float64Array.from(EMPTY)) : [];
  }

  /** Returns whether that was all. */
  #measureMore({ morphTargetsRelative }: BufferGeometry, mostVertices: number): boolean {
    const [position, ranges, first] = [this.#position as Attribute, this.#ranges, this.#measured];
    if (!this.isReadable || first === position.count) return true;
    const end = Math.min(first + Math.ceil(mostVertices / ranges.length), position.count);
    this.#measured = end;
    includeVertices(ranges[0], position, first, end);
    this.box.set(ranges[0]);
    for (const [index, target] of (this.#targets ?? []).entries()) {
      const range = ranges[index + 1];
      includeVertices(range, target, first, Math.min(end, target.count), morphTargetsRelative ? undefined : position);
      for (let i = 0; i < 6; i++) this.box[i] += i < 3 ? Math.min(range[i], 0) : Math.max(range[i], 0);
    }
    return end === position.count;
  }

  describes({ attributes: { position }, morphAttributes }: BufferGeometry): boolean {
    const targets = morphAttributes.position;
    const hasSameTargets =
      targets?.length === this.#targets?.length && !targets?.some((each, i) => each !== this.#targets?.[i]);
    return position === this.#position && versionOf(position) === this.#version && hasSameTargets;
  }
}

function includeVertices(
  box: Float64Array,
  attribute: Attribute,
  first: number,
  end: number,
  origin?: Attribute,
): void {
  const { array } = attribute;
  const isPlain = !origin && array instanceof Float32Array && !('data' in attribute);
  for (let axis = 0; axis < 3; axis++) {
    // Half floats are decoded only by these.
    const get = (['getX', 'getY', 'getZ'] as const)[axis];
    let [min, max] = [box[axis], box[axis + 3]];
    for (let i = first; i < end; i++) {
      const value = isPlain ? array[3 * i + axis] : attribute[get](i) - (origin ? origin[get](i) : 0);
      // A NaN passes both tests, and stays.
      if (!(value >= min)) min = Math.min(min, value);
      if (!(value <= max)) max = Math.max(max, value);
    }
    box[axis] = min;
    box[axis + 3] = max;
  }
}

function declaredBox({ attributes, boundingBox, boundingSphere }: BufferGeometry): number[] {
  if (!attributes.position && !boundingBox) return EMPTY;
  if (boundingBox) return [...boundingBox.min, ...boundingBox.max];
  const [centre, radius] = boundingSphere ? [[...boundingSphere.center], boundingSphere.radius] : [[0, 0, 0], Infinity];
  return [...centre.map((value) => value - radius), ...centre.map((value) => value + radius)];
}
