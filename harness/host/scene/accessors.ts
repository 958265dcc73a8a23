import { printable, shorten } from '../../shared/report/text.js';
import { SCENE_LIMITS, type SceneObject, type Vec3 } from '../../shared/scene.js';
import { BufferViews } from './bufferViews.js';
import type { GltfDocument, Item } from './document.js';

interface ComponentType {
  bytes: number;
  /** The integer that stands for 1 in a normalised accessor. */
  one: number;
  read(view: DataView, offset: number): number;
}

type Accessor = Item<'accessors'>;
export type Bounds = Pick<SceneObject, 'min' | 'max'>;

const COMPONENT_TYPES: Record<Accessor['componentType'], ComponentType> = {
  5120: { bytes: 1, one: 127, read: (view, offset) => view.getInt8(offset) },
  5121: { bytes: 1, one: 255, read: (view, offset) => view.getUint8(offset) },
  5122: { bytes: 2, one: 32767, read: (view, offset) => view.getInt16(offset, true) },
  5123: { bytes: 2, one: 65535, read: (view, offset) => view.getUint16(offset, true) },
  5125: { bytes: 4, one: 2 ** 32 - 1, read: (view, offset) => view.getUint32(offset, true) },
  5126: { bytes: 4, one: 1, read: (view, offset) => view.getFloat32(offset, true) },
};

function dequantise({ normalized, componentType }: Accessor, value: number): number {
  const { one } = COMPONENT_TYPES[componentType];
  return normalized && one !== 1 ? Math.max(value / one, -1) : value;
}

/** Reads bounds and numbers from accessors. Buffers are opened only when the JSON does not hold the answer. */
export class Accessors {
  private readonly views: BufferViews;
  private readonly knownBounds = new Map<number, Bounds>();

  constructor(private readonly document: GltfDocument) {
    this.views = new BufferViews(document);
  }

  /** The box of a POSITION accessor. */
  bounds(at: number, referrer: string): Bounds {
    const bounds = this.knownBounds.get(at) ?? this.statedBounds(at, referrer) ?? this.measuredBounds(at);
    this.knownBounds.set(at, bounds);
    return bounds;
  }

  /** @param need What the numbers are wanted for, to open the message if they cannot be had. */
  values(at: number, size: number, need: string): Float64Array {
    const accessor = this.vectors(at, size, need);
    const { bufferView, byteOffset, count, componentType, sparse } = accessor;
    const type = COMPONENT_TYPES[componentType];
    if (count * size * 8 > SCENE_LIMITS.fileBytes)
      this.document.fail(`accessors[${at}] has too many elements: ${count}.`);
    const values =
      bufferView === undefined
        ? new Float64Array(count * size)
        : this.readView({ bufferView, byteOffset }, type, count, size, need);
    if (sparse) {
      const indices = this.readView(
        sparse.indices,
        COMPONENT_TYPES[sparse.indices.componentType],
        sparse.count,
        1,
        need,
      );
      const replacements = this.readView(sparse.values, type, sparse.count, size, need);
      indices.forEach((element, i) => {
        if (element >= count) this.document.fail(`accessors[${at}].sparse replaces element ${element} of ${count}.`);
        values.set(replacements.subarray(i * size, (i + 1) * size), element * size);
      });
    }
    if (!values.every(Number.isFinite)) this.document.fail(`accessors[${at}] holds NaN or an infinity.`);
    return values.map((value) => dequantise(accessor, value));
  }

  private vectors(at: number, size: number, referrer: string): Accessor {
    const accessor = this.document.get('accessors', at, referrer);
    const wanted = size === 16 ? 'MAT4' : `VEC${size}`;
    if (accessor.type !== wanted) {
      const type = printable(shorten(accessor.type, 20));
      this.document.fail(`${referrer} needs a ${wanted}, but accessors[${at}] is a ${type}.`);
    }
    return accessor;
  }

  private statedBounds(at: number, referrer: string): Bounds | undefined {
    const accessor = this.vectors(at, 3, referrer);
    const { min, max } = accessor;
    if (!min || !max) return undefined;
    if (min.length !== 3 || max.length !== 3) this.document.fail(`accessors[${at}] needs 3 numbers in min and in max.`);
    if (min.some((low, axis) => low > max[axis])) {
      this.document.fail(`accessors[${at}] has its min (${min.join(', ')}) above its max (${max.join(', ')}).`);
    }
    // The format wants the stored integers here, but some exporters write them already normalised.
    if (![...min, ...max].every(Number.isInteger)) return { min: min as Vec3, max: max as Vec3 };
    const scaled = (corner: number[]): Vec3 => corner.map((value) => dequantise(accessor, value)) as Vec3;
    return { min: scaled(min), max: scaled(max) };
  }

  private measuredBounds(at: number): Bounds {
    const need = `accessors[${at}], a POSITION with no min and max,`;
    const { bufferView, count, sparse } = this.document.get('accessors', at, need);
    if ((bufferView === undefined && !sparse) || count === 0) {
      this.document.fail(`${need} has no vertices to measure. Export the file again: glTF requires both.`);
    }
    const bounds: Bounds = { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };
    this.values(at, 3, need).forEach((value, i) => {
      bounds.min[i % 3] = Math.min(bounds.min[i % 3], value);
      bounds.max[i % 3] = Math.max(bounds.max[i % 3], value);
    });
    return bounds;
  }

  private readView(
    slice: { bufferView: number; byteOffset: number },
    type: ComponentType,
    count: number,
    size: number,
    need: string,
  ): Float64Array {
    const place = `bufferViews[${slice.bufferView}]`;
    const view = this.document.get('bufferViews', slice.bufferView, need);
    const bytes = this.views.bytes(slice.bufferView, need).subarray(slice.byteOffset);
    const elementBytes = size * type.bytes;
    const stride = Math.max(view.byteStride ?? 0, elementBytes);
    if ((count - 1) * stride + elementBytes > bytes.length) {
      this.document.fail(`${need} reads past the end of ${place} or of its buffer. Is the file cut short?`);
    }
    const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    return new Float64Array(count * size).map((_, i) =>
      type.read(data, Math.floor(i / size) * stride + (i % size) * type.bytes),
    );
  }
}
