import { type AttributeGPUType, GLBufferAttribute, type TypedArray } from 'three';
import type { Attribute } from '../Shape.js';
import type { Rows } from './rows.js';

type ArrayType = new (buffer: ArrayBuffer, byteOffset: number, length: number) => TypedArray;

function glTypeOf(gl: WebGL2RenderingContext, attribute: Attribute, array: TypedArray): GLenum {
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
  readonly #rows: Rows;
  #ids: Uint32Array | undefined;
  #rowsVersion = -1;
  #byteCapacity = 0;

  constructor(gl: WebGL2RenderingContext, rows: Rows) {
    const { attribute, array } = rows;
    const elementSize = array.BYTES_PER_ELEMENT as 1 | 2 | 4;
    super(gl.createBuffer(), glTypeOf(gl, attribute, array), attribute.itemSize, elementSize, attribute.count);
    this.normalized = attribute.normalized;
    this.gpuType = 'gpuType' in attribute ? attribute.gpuType : undefined;
    this.#gl = gl;
    this.#rows = rows;
  }

  /** @param ids Taken to be unchanged if it is the same object as last time. */
  upload(ids: Uint32Array): void {
    const rows = this.#rows;
    if (ids.length === 0 || (ids === this.#ids && rows.version === this.#rowsVersion)) return;
    this.#ids = ids;
    this.#rowsVersion = rows.version;

    const length = ids.length * this.itemSize;
    const byteLength = length * this.elementSize;
    if (staging.byteLength < byteLength) staging = new ArrayBuffer(2 * byteLength);
    const packed = new (rows.array.constructor as ArrayType)(staging, 0, length);
    rows.gather(ids, packed);

    const gl = this.#gl;
    gl.bindBuffer(gl.ARRAY_BUFFER, this.buffer);
    if (this.#byteCapacity < byteLength) {
      this.#byteCapacity = 2 * byteLength;
      gl.bufferData(gl.ARRAY_BUFFER, this.#byteCapacity, gl.DYNAMIC_DRAW);
    }
    gl.bufferSubData(gl.ARRAY_BUFFER, 0, packed);
  }

  dispose(): void {
    this.#gl.deleteBuffer(this.buffer);
  }
}
