import type { InstancedBufferAttribute, InstancedInterleavedBuffer, TypedArray } from 'three';
import type { Attribute } from '../Shape.js';
import { gatherRows } from './gather.js';

export type InstanceData = InstancedBufferAttribute | InstancedInterleavedBuffer;

/** What holds an attribute's values, if it has one value for each instance. */
export function instanceDataOf(attribute: Attribute): InstanceData | undefined {
  const data = 'data' in attribute ? attribute.data : attribute;
  return 'meshPerAttribute' in data ? (data as InstanceData) : undefined;
}

/** The values of one instanced attribute, as three.js would have uploaded them. */
export class Rows {
  /** It outlives the attribute's own, which an `onUpload` callback may drop. */
  array: TypedArray;
  version = -1;
  readonly attribute: Attribute;
  readonly data: InstanceData;

  /** Gives nothing for values that only the GPU has, or may write. */
  static of(attribute: Attribute): Rows | undefined {
    const data = instanceDataOf(attribute);
    return data?.array && !('isStorageInstancedBufferAttribute' in data) ? new Rows(attribute, data) : undefined;
  }

  private constructor(attribute: Attribute, data: InstanceData) {
    this.attribute = attribute;
    this.data = data;
    this.array = data.array;
  }

  /** @param copies Whether a hook may write to the array before it is drawn. That must not show until the next frame. */
  update(copies: boolean): void {
    const { array, version } = this.data;
    if (array && (version !== this.version || !copies || this.array === array)) {
      this.array = copies ? array.slice() : array;
    }
    this.version = version;
  }

  /** Copies the rows of `ids` to the start of `target`, closely packed. */
  gather(ids: Uint32Array, target: TypedArray): void {
    const { attribute, data } = this;
    const offset = 'offset' in attribute ? attribute.offset : 0;
    const stride = 'stride' in data ? data.stride : data.itemSize;
    gatherRows(this.array, { size: attribute.itemSize, stride, offset, divisor: data.meshPerAttribute }, ids, target);
  }
}
