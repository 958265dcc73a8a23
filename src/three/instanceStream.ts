import {
  type AttributeGPUType,
  type BufferAttribute,
  GLBufferAttribute,
  type InstancedBufferAttribute,
  type InstancedInterleavedBuffer,
  type InterleavedBufferAttribute,
  type TypedArray,
} from 'three';
import { gatherRows } from './gather.js';

export type Attribute = BufferAttribute | InterleavedBufferAttribute;
type InstanceData = InstancedBufferAttribute | InstancedInterleavedBuffer;
type ArrayType = new (buffer: ArrayBuffer, byteOffset: number, length: number) => TypedArray;

/** What holds an attribute's values, if it has one value for each instance. */
export function instanceDataOf(attribute: Attribute): InstanceData | undefined {
  const data = 'data' in attribute ? attribute.data : attribute;
  return 'meshPerAttribute' in data && 'array' in data ? (data as InstanceData) : undefined;
}

function glTypeOf(gl: WebGL2RenderingContext, attribute: Attribute): GLenum {
  const { array } = attribute;
  if (array instanceof Float32Array) return gl.FLOAT;
  if (array instanceof Int32Array) return gl.INT;
  if (array instanceof Uint32Array) return gl.UNSIGNED_INT;
  if (array instanceof Int16Array) return gl.SHORT;
  if (array instanceof Int8Array) return gl.BYTE;
  if (array.BYTES_PER_ELEMENT === 1) return gl.UNSIGNED_BYTE;
  if (array instanceof Uint16Array && !('isFloat16BufferAttribute' in attribute)) return gl.UNSIGNED_SHORT;
  if (array.BYTES_PER_ELEMENT === 2) return gl.HALF_FLOAT;
  throw new TypeError(`InstanceCuller: WebGL cannot read an instanced attribute from a ${array.constructor.name}.`);
}

// One for all streams, so that it stays in the processor's cache. WebGL has copied it by the time the next one fills it.
let staging = new ArrayBuffer(0);

/**
 * The rows of one instanced attribute that a draw needs. It owns its buffer because three.js uploads an ordinary
 * attribute once a frame, and each camera and shadow in that frame sees other instances.
 */
export class InstanceStream extends GLBufferAttribute {
  readonly isInstancedBufferAttribute = true;
  readonly meshPerAttribute = 1;
  readonly gpuType: AttributeGPUType | undefined;
  readonly #gl: WebGL2RenderingContext;
  readonly #source: Attribute;
  readonly #data: InstanceData;
  #ids: Uint32Array | undefined;
  #dataVersion = -1;
  #byteCapacity = 0;

  constructor(gl: WebGL2RenderingContext, source: Attribute, data: InstanceData) {
    const elementSize = source.array.BYTES_PER_ELEMENT as 1 | 2 | 4;
    super(gl.createBuffer(), glTypeOf(gl, source), source.itemSize, elementSize, source.count);
    this.normalized = source.normalized;
    this.gpuType = 'gpuType' in source ? source.gpuType : undefined;
    this.#gl = gl;
    this.#source = source;
    this.#data = data;
  }

  /** @param ids Taken to be unchanged if it is the same object as last time. */
  upload(ids: Uint32Array): void {
    const data = this.#data;
    if (ids === this.#ids && data.version === this.#dataVersion) return;
    // three.js no longer uploads this attribute, so it would let these pile up.
    if (data.version !== this.#dataVersion) data.clearUpdateRanges();
    this.#ids = ids;
    this.#dataVersion = data.version;
    if (ids.length === 0) return;

    const size = this.itemSize;
    const byteLength = ids.length * size * this.elementSize;
    if (staging.byteLength < byteLength) staging = new ArrayBuffer(2 * byteLength);
    const rows = new (data.array.constructor as ArrayType)(staging, 0, ids.length * size);
    const offset = 'offset' in this.#source ? this.#source.offset : 0;
    const stride = 'stride' in data ? data.stride : data.itemSize;
    gatherRows(data.array, { size, stride, offset, divisor: data.meshPerAttribute }, ids, rows);

    const gl = this.#gl;
    gl.bindBuffer(gl.ARRAY_BUFFER, this.buffer);
    if (this.#byteCapacity < byteLength) {
      this.#byteCapacity = 2 * byteLength;
      gl.bufferData(gl.ARRAY_BUFFER, this.#byteCapacity, gl.DYNAMIC_DRAW);
    }
    gl.bufferSubData(gl.ARRAY_BUFFER, 0, rows);
  }

  dispose(): void {
    this.#gl.deleteBuffer(this.buffer);
    // Any copy that three.js has of the attribute missed the ranges cleared above.
    this.#data.addUpdateRange(0, this.#data.array.length);
  }
}
