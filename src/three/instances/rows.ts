import type { InstancedBufferAttribute, InstancedInterleavedBuffer, TypedArray } from 'three';
import type { Attribute } from '../Shape.js';
import { gatherRows } from './gather.js';

export type InstanceData = InstancedBufferAttribute | InstancedInterleavedBuffer;

const WASM_PAGE = 65536;

/** What holds an attribute's values, if it has one value for each instance. */
export function instanceDataOf(attribute: Attribute): InstanceData | undefined {
  const data = 'data' in attribute ? attribute.data : attribute;
  return 'meshPerAttribute' in data ? (data as InstanceData) : undefined;
}

/** The values of one instanced attribute, as three.js would have uploaded them. */
export class Rows {
  /** It outlives the attribute's own, which an `onUpload` callback may drop, and whose buffer may be detached. */
  array: TypedArray;
  version = -1;
  readonly attribute: Attribute;
  readonly data: InstanceData;
  /** The attribute's array at the last change, and our own copy of it if one was made. */
  #source: TypedArray | undefined;
  #copy: TypedArray | undefined;

  /** Gives nothing for values that only the GPU has, or may write. */
  static of(attribute: Attribute): Rows | undefined {
    const data = instanceDataOf(attribute);
    return data?.array && (data.array.length > 0 || data.count === 0) && !('isStorageInstancedBufferAttribute' in data)
      ? new Rows(attribute, data)
      : undefined;
  }

  private constructor(attribute: Attribute, data: InstanceData) {
    this.attribute = attribute;
    this.data = data;
    this.array = data.array;
  }

  /** @param hookMayWrite Whether a hook may write to the array before it is drawn. That must not show until the next frame. */
  update(hookMayWrite: boolean): void {
    const { array, version } = this.data;
    const hasChanged = version !== this.version || (hookMayWrite && !this.#copy);
    this.version = version;
    if (!hasChanged || !array?.length) return;
    // A worker may take a buffer, and WebAssembly's is detached when it grows. Stock three.js would still have it on the
    // GPU. Only an array that is edited where it is, and has an ordinary buffer to itself, is taken to stay.
    const { byteLength } = array.buffer;
    const stays = array === this.#source && array.byteLength === byteLength && byteLength % WASM_PAGE !== 0;
    this.#source = array;
    if (stays && !hookMayWrite) this.#copy = undefined;
    else if (this.#copy?.length === array.length) this.#copy.set(array);
    else this.#copy = array.slice();
    this.array = this.#copy ?? array;
  }

  /** Copies the rows of `ids` to the start of `target`, closely packed. */
  gather(ids: Uint32Array, target: TypedArray): void {
    const { attribute, data } = this;
    const offset = 'offset' in attribute ? attribute.offset : 0;
    const stride = 'stride' in data ? data.stride : data.itemSize;
    gatherRows(this.array, { size: attribute.itemSize, stride, offset, divisor: data.meshPerAttribute }, ids, target);
  }
}
