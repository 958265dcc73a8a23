import { halfFromBits } from '../../../codegen/backends/runtime/scalars.js';
import { after, CONTEXTS, GL, type Gl } from './gl.js';

// WebGL 1 cannot read a buffer back, and WebGL 2 waits for the GPU to do it. So each buffer has a copy here.

const copies = new WeakMap<WebGLBuffer, Uint8Array<ArrayBuffer>>();
const writtenByGpu = new WeakSet<WebGLBuffer>();

const BINDINGS = new Map(
  Object.entries(GL)
    .filter(([name]) => name.endsWith('_BUFFER'))
    .map(([name, target]): [number, number] => [target, Reflect.get(GL, `${name}_BINDING`)]),
);

const boundTo = (gl: Gl, target: number): WebGLBuffer | null => gl.getParameter(BINDINGS.get(target) ?? 0);

type Source = ArrayBuffer | (ArrayBufferView & { BYTES_PER_ELEMENT?: number });

function bytesOf(source: Source, first = 0, count = 0): Uint8Array {
  if (!ArrayBuffer.isView(source)) return new Uint8Array(source);
  const size = source.BYTES_PER_ELEMENT ?? 1;
  return new Uint8Array(
    source.buffer,
    source.byteOffset + first * size,
    count * size || source.byteLength - first * size,
  );
}

export function watchBuffers(): void {
  after<[number, Source | number | null, number, number?, number?]>(CONTEXTS, /^bufferData$/, (gl, args) => {
    const [target, source, , first, count] = args;
    const buffer = boundTo(gl, target);
    if (buffer && source !== null) {
      copies.set(buffer, typeof source === 'number' ? new Uint8Array(source) : bytesOf(source, first, count).slice());
    }
  });
  after<[number, number, Source, number?, number?]>(CONTEXTS, /^bufferSubData$/, (gl, [target, at, ...source]) => {
    const [copy, bytes] = [copies.get(boundTo(gl, target) ?? {}), bytesOf(...source)];
    if (copy && at + bytes.length <= copy.length) copy.set(bytes, at);
  });
  after<[number, number, WebGLBuffer | null]>(CONTEXTS, /^bindBuffer(Base|Range)$/, (_, [target, , buffer]) => {
    if (buffer && target === GL.TRANSFORM_FEEDBACK_BUFFER) writtenByGpu.add(buffer);
  });
  after<[number, number]>(CONTEXTS, /^copyBufferSubData$/, (gl, [, target]) =>
    writtenByGpu.add(boundTo(gl, target) ?? {}),
  );
}

/** A buffer that the draw just made has read, as it is now. */
export function contentsOf(gl: Gl, buffer: WebGLBuffer | null): DataView {
  const copy = (buffer && copies.get(buffer)) ?? new Uint8Array();
  if (buffer && writtenByGpu.has(buffer)) {
    const before = boundTo(gl, GL.COPY_READ_BUFFER);
    gl.bindBuffer(GL.COPY_READ_BUFFER, buffer);
    gl.getBufferSubData(GL.COPY_READ_BUFFER, 0, copy);
    gl.bindBuffer(GL.COPY_READ_BUFFER, before);
  }
  return new DataView(copy.buffer);
}

export interface Storage {
  bytes: number;
  /** What 1 is stored as, where numbers are normalized. */
  greatest: number;
  read(view: DataView, at: number): number;
}

function storage(type: 'Int' | 'Uint' | 'Float', bits: number, meaning = (value: number) => value): Storage {
  const method = `get${type}${bits}` as 'getInt16';
  const bytes = bits / 8;
  return {
    bytes,
    greatest: type === 'Float' ? 1 : 2 ** (type === 'Int' ? bits - 1 : bits) - 1,
    // WebGL may read 0 beyond the end of a buffer.
    read: (view, at) => (at + bytes <= view.byteLength ? meaning(view[method](at, true)) : 0),
  };
}

/** The ways to store a number, by their constants. */
export const STORAGES: Record<number, Storage> = {
  [GL.BYTE]: storage('Int', 8),
  [GL.UNSIGNED_BYTE]: storage('Uint', 8),
  [GL.SHORT]: storage('Int', 16),
  [GL.UNSIGNED_SHORT]: storage('Uint', 16),
  [GL.INT]: storage('Int', 32),
  [GL.UNSIGNED_INT]: storage('Uint', 32),
  [GL.FLOAT]: storage('Float', 32),
  [GL.HALF_FLOAT]: { ...storage('Uint', 16, halfFromBits), greatest: 1 },
};
