import type { BufferAttribute, BufferGeometry, InterleavedBufferAttribute } from 'three';

export type Attribute = BufferAttribute | InterleavedBufferAttribute;

export const versionOf = (attribute?: Attribute | null): number =>
  attribute ? ('data' in attribute ? attribute.data : attribute).version : -1;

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

  static of(geometry: BufferGeometry): Shape {
    const known = shapes.get(geometry);
    if (known?.describes(geometry)) return known;
    const shape = new Shape(geometry, known !== undefined);
    shapes.set(geometry, shape);
    return shape;
  }

  private constructor(
    geometry: BufferGeometry,
    /** Whether the geometry had another shape before. */
    readonly isEdited: boolean,
  ) {
    const position: Attribute | undefined = geometry.attributes.position;
    this.#position = position;
    this.#version = versionOf(position);
    this.#targets = geometry.morphAttributes.position;
    const targets = this.#targets ?? [];
    this.isReadable = [position, ...targets].every((each) => each?.array && each.itemSize === 3);
    if (!this.isReadable) {
      this.box.set(declaredBox(geometry));
      return;
    }
    for (let axis = 0; axis < 3; axis++) {
      let [min, max] = rangeOf(position, axis);
      for (const target of targets) {
        const [least, most] = rangeOf(target, axis, geometry.morphTargetsRelative ? undefined : position);
        min += Math.min(least, 0);
        max += Math.max(most, 0);
      }
      this.box[axis] = min;
      this.box[axis + 3] = max;
    }
  }

  describes({ attributes: { position }, morphAttributes }: BufferGeometry): boolean {
    return (
      position === this.#position && versionOf(position) === this.#version && morphAttributes.position === this.#targets
    );
  }
}

function rangeOf(attribute: Attribute, axis: number, origin?: Attribute): [number, number] {
  // Half floats are decoded only by these.
  const get = (['getX', 'getY', 'getZ'] as const)[axis];
  let [min, max] = [Infinity, -Infinity];
  for (let i = 0; i < attribute.count; i++) {
    const value = attribute[get](i) - (origin ? origin[get](i) : 0);
    min = Math.min(min, value);
    max = Math.max(max, value);
  }
  return [min, max];
}

function declaredBox({ attributes, boundingBox, boundingSphere }: BufferGeometry): number[] {
  if (!attributes.position && !boundingBox) return [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  if (boundingBox) return [...boundingBox.min, ...boundingBox.max];
  const [centre, radius] = boundingSphere ? [[...boundingSphere.center], boundingSphere.radius] : [[0, 0, 0], Infinity];
  return [...centre.map((value) => value - radius), ...centre.map((value) => value + radius)];
}
