import { contentsOf, STORAGES } from './buffers.js';
import { after, CONTEXTS, countTo, finite, GL, type Gl, isWebGl2, SHAPES, type Shape } from './gl.js';

// Asking for a uniform's value waits for the GPU, so the values are taken as the page sets them.

type Values = Map<string, number[]>;

const valuesOfPrograms = new WeakMap<WebGLProgram, Values>();
const locations = new WeakMap<WebGLUniformLocation, { values: Values; name: string; index: number }>();
/** The binding point of each block, and where each point starts in its buffer. */
const blockBindings = new WeakMap<WebGLProgram, number[]>();
const blockStarts = new WeakMap<Gl, number[]>();

function valuesOf(program: WebGLProgram): Values {
  const values = valuesOfPrograms.get(program) ?? new Map();
  valuesOfPrograms.set(program, values);
  return values;
}

function set(location: WebGLUniformLocation | null, args: unknown[], setter: string): void {
  const place = location && locations.get(location);
  if (!place) return;
  const [, isMatrix, first, second] = /^uniform(Matrix)?(\d)x?(\d)?/.exec(setter) ?? [];
  const [columns, rows] = isMatrix ? [Number(first), Number(second ?? first)] : [1, Number(first)];
  const isTransposed = isMatrix && args.shift();
  const [list, from = 0, count] = (setter.endsWith('v') ? args : [args]) as [Iterable<number>, number?, number?];
  const given = Array.from(list).slice(from, count ? from + count : undefined);
  const values = place.values.get(place.name) ?? [];
  place.values.set(place.name, values);
  const size = columns * rows;
  for (let i = 0; i < given.length; i++) {
    const within = i % size;
    const value = Number(given[isTransposed ? i - within + (within % rows) * columns + Math.floor(within / rows) : i]);
    values[place.index * size + i] = /fv?$/.test(setter) ? Math.fround(value) : Math.trunc(value);
  }
}

export function watchUniforms(): void {
  after<[WebGLProgram]>(CONTEXTS, /^linkProgram$/, (_, [program]) => valuesOfPrograms.delete(program));
  after<[WebGLProgram, string], Gl, WebGLUniformLocation | null>(
    CONTEXTS,
    /^getUniformLocation$/,
    (_, [program, text], location) => {
      const [, name, index = 0] = /^(.*?)(?:\[(\d+)\])?$/.exec(text) ?? [];
      if (location) locations.set(location, { values: valuesOf(program), name, index: Number(index) });
    },
  );
  after<[WebGLUniformLocation | null]>(CONTEXTS, /^uniform(Matrix)?\d/, (_, [location, ...args], __, setter) =>
    set(location, args, setter),
  );
  after<[WebGLProgram, number, number]>(CONTEXTS, /^uniformBlockBinding$/, (_, [program, block, binding]) =>
    blockBindings.set(program, Object.assign(blockBindings.get(program) ?? [], { [block]: binding })),
  );
  after<[number, number, unknown, number?]>(CONTEXTS, /^bindBuffer(Base|Range)$/, (gl, [target, binding, , start]) => {
    if (target === GL.UNIFORM_BUFFER)
      blockStarts.set(gl, Object.assign(blockStarts.get(gl) ?? [], { [binding]: start }));
  });
}

export interface Uniform {
  name: string;
  shape: Shape;
  isArray: boolean;
  /** Its numbers as they are now. */
  read(): number[];
}

/** Reads a member of a uniform block from the buffer that is bound to it. */
function blockReader(
  gl: Gl,
  program: WebGLProgram,
  index: number,
  shape: Shape,
  length: number,
): Uniform['read'] | undefined {
  const ask = (name: number): number => gl.getActiveUniforms(program, [index], name)[0];
  const block = ask(GL.UNIFORM_BLOCK_INDEX);
  if (block < 0) return undefined;
  const [offset, item, stride, isRowMajor] = [
    GL.UNIFORM_OFFSET,
    GL.UNIFORM_ARRAY_STRIDE,
    GL.UNIFORM_MATRIX_STRIDE,
    GL.UNIFORM_IS_ROW_MAJOR,
  ].map(ask);
  const [column, row] = isRowMajor && shape.columns > 1 ? [4, stride] : [stride, 4];
  const places = countTo(length).flatMap((i) =>
    countTo(shape.columns).flatMap((j) => countTo(shape.rows).map((k) => offset + i * item + j * column + k * row)),
  );
  const { read } = STORAGES[Reflect.get(GL, shape.scalar)] ?? STORAGES[GL.UNSIGNED_INT];
  return () => {
    const binding = blockBindings.get(program)?.[block] ?? 0;
    const view = contentsOf(gl, gl.getIndexedParameter(GL.UNIFORM_BUFFER_BINDING, binding));
    const start = blockStarts.get(gl)?.[binding] ?? 0;
    return places.map((place) => read(view, start + place));
  };
}

/** The active uniforms of a linked program, with those in blocks. */
export function uniformsOf(gl: Gl, program: WebGLProgram): Uniform[] {
  const values = valuesOf(program);
  return countTo(gl.getProgramParameter(program, GL.ACTIVE_UNIFORMS)).flatMap((index) => {
    const info = gl.getActiveUniform(program, index);
    const shape = info && SHAPES.get(info.type);
    if (!info || !shape) return [];
    const name = info.name.replace(/\[0\]$/, '');
    const slots = countTo(info.size * shape.columns * shape.rows);
    const asSet = (): number[] => {
      const own = values.get(name) ?? [];
      return slots.map((slot) => own[slot]);
    };
    const stored = (isWebGl2(gl) && blockReader(gl, program, index, shape, info.size)) || asSet;
    const meaning = shape.scalar === 'BOOL' ? (value: number) => (value ? 1 : 0) : finite;
    return { name, shape, isArray: name !== info.name, read: () => stored().map(meaning) };
  });
}
