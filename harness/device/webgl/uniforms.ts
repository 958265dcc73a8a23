import {
  inputsOf,
  type MatrixType,
  type Parameter,
  type ScalarType,
  type Signature,
  scalarCount,
  type Type,
  type VectorType,
} from '../../../codegen/ir/types.js';

/** What WebGL counts as one uniform: a scalar, vector or matrix, or an array of one of those. */
interface Member {
  name: string;
  type: ScalarType | VectorType | MatrixType;
  length: number;
  /** Its first word among those of a call. */
  start: number;
}

interface Block {
  buffer: WebGLBuffer;
  data: Uint32Array;
  /** Pairs of a word of a call, and where in `data` it goes. */
  places: [from: number, to: number][];
}

function membersOf(name: string, type: Type, start: number): Member[] {
  if (type.kind === 'sampler' || type.kind === 'void') return [];
  if (type.kind === 'struct') {
    let next = start;
    return type.fields.flatMap((field) => {
      next += scalarCount(field.type);
      return membersOf(`${name}.${field.name}`, field.type, next - scalarCount(field.type));
    });
  }
  if (type.kind !== 'array') return [{ name, type, length: 1, start }];
  const { element, length } = type;
  if (element.kind !== 'struct') return membersOf(`${name}[0]`, element, start).map((first) => ({ ...first, length }));
  return Array.from({ length }, (_, i) => membersOf(`${name}[${i}]`, element, start + i * scalarCount(element))).flat();
}

function uniformsOf(signature: Signature): (Parameter & { start: number })[] {
  let next = 0;
  return inputsOf(signature)
    .map((parameter) => {
      next += scalarCount(parameter.type);
      return { ...parameter, start: next - scalarCount(parameter.type) };
    })
    .filter(({ storage }) => storage === 'uniform');
}

/** A name from GLSL ES 1.00 that 3.00 reserves, such as `sample`, reaches the driver with a prefix. */
export function locate(gl: WebGL2RenderingContext, program: WebGLProgram, name: string): WebGLUniformLocation | null {
  return gl.getUniformLocation(program, name) ?? gl.getUniformLocation(program, `ck_own_${name}`);
}

/** Sets the uniforms and uniform blocks that a kernel reads, from the words of one call. */
export class KernelUniforms {
  private readonly spans: [start: number, end: number][];
  private readonly plain: (Member & { location: WebGLUniformLocation | null })[] = [];
  private readonly blocks: Block[];

  constructor(
    private readonly gl: WebGL2RenderingContext,
    private readonly program: WebGLProgram,
    signature: Signature,
  ) {
    const uniforms = uniformsOf(signature);
    this.spans = uniforms.map(({ start, type }) => [start, start + scalarCount(type)]);
    const blockCount: number = uniforms.length > 0 ? gl.getProgramParameter(program, gl.ACTIVE_UNIFORM_BLOCKS) : 0;
    this.blocks = Array.from({ length: blockCount }, (_, index) => {
      gl.uniformBlockBinding(program, index, index);
      const bytes: number = gl.getActiveUniformBlockParameter(program, index, gl.UNIFORM_BLOCK_DATA_SIZE);
      const buffer = gl.createBuffer();
      gl.bindBuffer(gl.UNIFORM_BUFFER, buffer);
      gl.bufferData(gl.UNIFORM_BUFFER, bytes, gl.DYNAMIC_DRAW);
      return { buffer, data: new Uint32Array(bytes / 4), places: [] };
    });
    for (const { name, type, start, block, isBlock } of uniforms) {
      if (block === undefined) {
        for (const member of membersOf(name, type, start)) {
          this.plain.push({ ...member, location: locate(gl, program, member.name) });
        }
      } else if (isBlock && type.kind === 'array') {
        for (let i = 0; i < type.length; i++) {
          this.layOut(`${block}[${i}]`, membersOf(block, type.element, start + i * scalarCount(type.element)));
        }
      } else this.layOut(block, membersOf(isBlock ? block : name, type, start));
    }
  }

  /** Whether two calls can share a draw. */
  same(a: Uint32Array, b: Uint32Array): boolean {
    return this.spans.every(([start, end]) => a.subarray(start, end).every((word, i) => word === b[start + i]));
  }

  get isEmpty(): boolean {
    return this.spans.length === 0;
  }

  /** Needs the program to be in use. */
  set(call: Uint32Array): void {
    const { gl } = this;
    for (const { location, type, length, start } of this.plain) {
      if (location) setPlain(gl, location, type, call.slice(start, start + scalarCount(type) * length));
    }
    this.blocks.forEach(({ buffer, data, places }, index) => {
      for (const [from, to] of places) data[to] = call[from];
      gl.bindBufferBase(gl.UNIFORM_BUFFER, index, buffer);
      gl.bufferData(gl.UNIFORM_BUFFER, data, gl.DYNAMIC_DRAW);
    });
  }

  /** Binding points belong to the context, so another program may have taken them. */
  bindBlocks(): void {
    const { gl } = this;
    for (const [index, { buffer }] of this.blocks.entries()) gl.bindBufferBase(gl.UNIFORM_BUFFER, index, buffer);
  }

  dispose(): void {
    for (const { buffer } of this.blocks) this.gl.deleteBuffer(buffer);
  }

  /** Asks the driver where each member lies, so that any layout works. */
  private layOut(blockName: string, members: Member[]): void {
    const { gl, program } = this;
    const block = this.blocks[gl.getUniformBlockIndex(program, blockName)];
    for (const { name, type, length, start } of block ? members : []) {
      const [index] = gl.getUniformIndices(program, [name]) ?? [gl.INVALID_INDEX];
      if (index === gl.INVALID_INDEX) continue;
      const ask = (what: GLenum): number => Number(gl.getActiveUniforms(program, [index], what)[0]);
      const [offset, arrayStride, matrixStride] = [gl.UNIFORM_OFFSET, gl.UNIFORM_ARRAY_STRIDE, gl.UNIFORM_MATRIX_STRIDE]
        .map(ask)
        .map((bytes) => bytes / 4);
      const [columnStride, rowStride] = ask(gl.UNIFORM_IS_ROW_MAJOR) ? [1, matrixStride] : [matrixStride, 1];
      const size = scalarCount(type);
      for (let word = 0; word < size * length; word++) {
        const part = word % size;
        const within =
          type.kind === 'matrix' ? Math.floor(part / type.rows) * columnStride + (part % type.rows) * rowStride : part;
        block.places.push([start + word, offset + Math.floor(word / size) * arrayStride + within]);
      }
    }
  }
}

function setPlain(
  gl: WebGL2RenderingContext,
  location: WebGLUniformLocation,
  type: Member['type'],
  words: Uint32Array,
): void {
  if (type.kind === 'matrix') {
    const shape = type.columns === type.rows ? type.rows : `${type.columns}x${type.rows}`;
    gl[`uniformMatrix${shape as 2}fv`](location, false, new Float32Array(words.buffer));
    return;
  }
  const size = scalarCount(type) as 1 | 2 | 3 | 4;
  if (type.scalar === 'float') gl[`uniform${size}fv`](location, new Float32Array(words.buffer));
  else if (type.scalar === 'uint') gl[`uniform${size}uiv`](location, words);
  else gl[`uniform${size}iv`](location, new Int32Array(words.buffer));
}
