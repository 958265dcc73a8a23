import type { RecordedDraw, Spans } from '../../shared/recording.js';
import { contentsOf, STORAGES } from './buffers.js';
import { countTo, finite, GL, type Gl, isWebGl2, SHAPES, widen } from './gl.js';

export interface DrawCall {
  mode: number;
  /** The first vertex, or with `indexType` the byte of the first index. */
  first: number;
  count: number;
  indexType?: number;
  /** Left out if the call is not instanced. */
  instances?: number;
}

/** Of a larger draw, so many vertices are read, spread over it. */
const MOST_SCANNED = 20_000;
const MOST_PRIMITIVES = 48;

type Reader = (vertex: number, instance: number) => number[];

/** Four numbers in 10, 10, 10 and 2 bits. */
function unpack(word: number, component: number, isSigned: boolean, isNormalized: boolean): number {
  const bits = component === 3 ? 2 : 10;
  const top = word << (32 - bits - 10 * component);
  const value = isSigned ? top >> (32 - bits) : top >>> (32 - bits);
  return isNormalized ? Math.max(value / (2 ** (isSigned ? bits - 1 : bits) - 1), -1) : value;
}

function columnReader(gl: Gl, location: number, rows: number, hasDivisors: boolean): Reader {
  const ask = (name: number) => gl.getVertexAttrib(location, name);
  if (!ask(GL.VERTEX_ATTRIB_ARRAY_ENABLED)) {
    const constant = Array.from<number>(ask(GL.CURRENT_VERTEX_ATTRIB)).slice(0, rows);
    return () => constant;
  }
  const [size, type, isNormalized] = [
    GL.VERTEX_ATTRIB_ARRAY_SIZE,
    GL.VERTEX_ATTRIB_ARRAY_TYPE,
    GL.VERTEX_ATTRIB_ARRAY_NORMALIZED,
  ].map(ask);
  const isPacked = !STORAGES[type];
  const { bytes, greatest, read } = STORAGES[isPacked ? GL.INT : type];
  const stride = ask(GL.VERTEX_ATTRIB_ARRAY_STRIDE) || (isPacked ? bytes : bytes * size);
  const divisor = hasDivisors ? ask(GL.VERTEX_ATTRIB_ARRAY_DIVISOR) : 0;
  const offset = gl.getVertexAttribOffset(location, GL.VERTEX_ATTRIB_ARRAY_POINTER);
  const view = contentsOf(gl, ask(GL.VERTEX_ATTRIB_ARRAY_BUFFER_BINDING));
  const components = countTo(rows);
  return (vertex, instance) => {
    const at = offset + stride * (divisor ? Math.floor(instance / divisor) : vertex);
    return components.map((i) => {
      if (i >= size) return i === 3 ? 1 : 0;
      if (isPacked) return unpack(read(view, at), i, type === GL.INT_2_10_10_10_REV, isNormalized);
      const value = finite(read(view, at + i * bytes));
      return isNormalized && greatest > 1 ? Math.fround(Math.max(value / greatest, -1)) : value;
    });
  };
}

export interface Attribute {
  name: string;
  /** One for each column. */
  locations: number[];
  rows: number;
}

export function attributesOf(gl: Gl, program: WebGLProgram): Attribute[] {
  return countTo(gl.getProgramParameter(program, GL.ACTIVE_ATTRIBUTES)).flatMap((index) => {
    const info = gl.getActiveAttrib(program, index);
    const shape = info && SHAPES.get(info.type);
    if (!info || !shape || info.name.startsWith('gl_')) return [];
    const first = gl.getAttribLocation(program, info.name);
    return { name: info.name, locations: countTo(shape.columns).map((i) => first + i), rows: shape.rows };
  });
}

/** At most `most` whole numbers below `count`, from the first to the last. */
function spread(count: number, most: number): number[] {
  const taken = Math.max(Math.min(count, most), 0);
  return countTo(taken).map((i) => Math.round((i * (count - 1)) / Math.max(taken - 1, 1)));
}

/** The places in a draw of the vertices of the primitive that holds a place. A strip's triangles all face one way. */
function primitiveAt(place: number, { mode, count }: DrawCall): number[] {
  if (mode === GL.POINTS) return [place];
  const size = mode >= GL.TRIANGLES ? 3 : 2;
  const isList = mode === GL.LINES || mode === GL.TRIANGLES;
  const first = isList ? place - (place % size) : Math.min(place, count - size);
  if (first < 0 || first + size > count) return [];
  if (mode === GL.TRIANGLE_FAN) return [0, first + 1, first + 2];
  return (mode === GL.TRIANGLE_STRIP && first % 2 ? [1, 0, 2] : countTo(size)).map((i) => first + i);
}

/** The vertices of the draw call that was just made. */
export class Geometry {
  private readonly readers: [string, Reader][];
  /** Nothing, for the index that restarts a strip. */
  private readonly vertexAt: (place: number) => number | undefined;
  /** The place and the instance at which each attribute is largest. */
  private readonly extremes: number[][] = [];

  constructor(
    gl: Gl,
    attributes: Attribute[],
    private readonly call: DrawCall,
  ) {
    const { first, indexType, instances } = call;
    this.readers = attributes.map(({ name, locations, rows }) => {
      const columns = locations.map((location) =>
        columnReader(gl, location, rows, isWebGl2(gl) || instances !== undefined),
      );
      return [
        name,
        columns.length === 1 ? columns[0] : (vertex, instance) => columns.flatMap((read) => read(vertex, instance)),
      ];
    });
    const indices = indexType && contentsOf(gl, gl.getParameter(GL.ELEMENT_ARRAY_BUFFER_BINDING));
    this.vertexAt = (place) => {
      if (!indices) return first + place;
      const { bytes, greatest, read } = STORAGES[indexType];
      const index = read(indices, first + place * bytes);
      return index === greatest && isWebGl2(gl) ? undefined : index;
    };
  }

  /** Takes its attributes into `spans`. Returns the name of one that is far larger than before, if there is one. */
  scan(spans: Record<string, Spans>): string | undefined {
    const { count, instances = 1 } = this.call;
    const visits = [
      ...spread(count, MOST_SCANNED).map((place) => [place, 0]),
      ...spread(instances, MOST_SCANNED).map((instance) => [0, instance]),
    ];
    let grown: string | undefined;
    for (const [i, [name, read]] of this.readers.entries()) {
      const own: Record<string, Spans> = {};
      let largest = -1;
      for (const visit of visits) {
        const vertex = this.vertexAt(visit[0]);
        if (vertex === undefined) continue;
        const values = read(vertex, visit[1]);
        widen(own, name, values);
        const size = Math.max(...values.map(Math.abs));
        if (size > largest) [largest, this.extremes[i]] = [size, visit];
      }
      for (const ends of Object.values(own[name] ?? {})) if (widen(spans, name, ends)) grown = name;
    }
    return grown;
  }

  /** Primitives from all over the draw, and those at which `scan` found an attribute largest. */
  sample(): Pick<RecordedDraw, 'primitive' | 'vertices'> {
    const { mode, count, instances = 1 } = this.call;
    const visits = spread(count * instances, MOST_PRIMITIVES).map((i) => [i % count, Math.floor(i / count)]);
    const primitives = new Map<string, RecordedDraw['vertices']>();
    for (const [place, instance] of [...visits, ...this.extremes.filter(Boolean)]) {
      const places = primitiveAt(place, this.call);
      const vertices = places.flatMap((each) => this.vertexAt(each) ?? []);
      if (vertices.length < places.length) continue;
      const read = (vertex: number): Record<string, number[]> => ({
        ...Object.fromEntries(this.readers.map(([name, reader]) => [name, reader(vertex, instance)])),
        gl_VertexID: [vertex],
        gl_InstanceID: [instance],
      });
      primitives.set(`${places} ${instance}`, vertices.map(read));
    }
    const primitive = mode === GL.POINTS ? 'points' : mode >= GL.TRIANGLES ? 'triangles' : 'lines';
    return { primitive, vertices: [...primitives.values()].flat() };
  }
}
