import { mat3, vec3 } from 'gl-matrix';
import type { NamedLeaf } from '../../../codegen/ir/leaves.js';
import type { RecordedDraw } from '../recording.js';
import { spreadPoint } from './samples.js';

/** The outputs of a vertex shader, by the names of their leaves. */
export type Vertex = Record<string, number>;

/** A pixel of a primitive: what a fragment shader's input is there, or so many pixels away. */
export interface Fragment {
  primitive: number;
  inputAt(leaf: NamedLeaf, dx: number, dy: number): number;
}

interface Primitive {
  vertices: Vertex[];
  /** For a triangle: from x, y and 1 on the screen to the weights of its vertices, each divided by w. */
  weighs?: mat3;
}

const clipOf = (vertex: Vertex): number[] => [...'xyw'].map((axis) => vertex[`gl_Position.${axis}`]);

function blend(vertices: Vertex[], weights: ArrayLike<number>, name: string): number {
  // Exact for a varying that is the same at every vertex.
  const last = vertices[vertices.length - 1][name] ?? 0;
  return vertices.reduce((sum, vertex, i) => sum + weights[i] * ((vertex[name] ?? 0) - last), last);
}

/** Some primitives of a draw call on the screen. It interpolates in clip space, so it needs no clipping. */
export class Primitives {
  private readonly all: Primitive[] = [];

  constructor(
    vertices: Vertex[],
    private readonly draw: RecordedDraw,
  ) {
    const count = { points: 1, lines: 2, triangles: 3 }[draw.primitive];
    for (let first = 0; first + count <= vertices.length; first += count) {
      const own = vertices.slice(first, first + count);
      const weighs = count === 3 ? mat3.invert([], own.flatMap(clipOf)) : undefined;
      if (weighs !== null) this.all.push({ vertices: own, weighs });
    }
    // Where a mesh has faces of both kinds, those that face away are most likely culled.
    const front = this.all.filter(({ weighs }) => weighs && mat3.determinant(weighs) > 0);
    if (front.length > 0) this.all = front;
  }

  /** The pixel at a place from 0 to 1, if a triangle covers it. */
  at(u: number, v: number): Fragment | undefined {
    const [width, height] = this.draw.viewport;
    const [x, y] = [Math.floor(u * width) + 0.5, Math.floor(v * height) + 0.5];
    const covering = this.all.findIndex(
      (each) => each.weighs && this.weightsAt(each, x, y).every((weight) => weight >= 0),
    );
    return covering < 0 ? undefined : this.fragment(covering, x, y);
  }

  /** Pixels spread over the screen where it is covered, and over the primitives, however small they are. */
  sample(index: number): Fragment | undefined {
    const covered = this.at(...spreadPoint(index));
    if (covered || this.all.length === 0) return covered;
    const which = index % this.all.length;
    const { vertices } = this.all[which];
    const [s, t] = spreadPoint(index);
    const weights = [[1], [s, 1 - s], s + t < 1 ? [s, t, 1 - s - t] : [1 - s, 1 - t, s + t - 1]][vertices.length - 1];
    const [x, y, w] = [...'xyw'].map((axis) => blend(vertices, weights, `gl_Position.${axis}`));
    if (!(Math.abs(x) <= w && Math.abs(y) <= w)) return undefined;
    const [width, height] = this.draw.viewport;
    return this.fragment(which, ((x / w + 1) * width) / 2, ((y / w + 1) * height) / 2, weights, [s, t]);
  }

  private weightsAt({ weighs }: Primitive, x: number, y: number): number[] {
    const [width, height] = this.draw.viewport;
    return vec3.transformMat3([], [(2 * x) / width - 1, (2 * y) / height - 1, 1], weighs as mat3) as number[];
  }

  /** @param fixed The weights all over a point, or at a place on a line. */
  private fragment(primitive: number, x: number, y: number, fixed: number[] = [], inPoint = [0, 0]): Fragment {
    const own = this.all[primitive];
    const { vertices } = own;
    const inputAt = ({ name, scalar }: NamedLeaf, dx: number, dy: number): number => {
      const raw = own.weighs ? this.weightsAt(own, x + dx, y + dy) : fixed;
      const sum = raw.reduce((total, weight) => total + weight);
      const blended = (output: string): number =>
        blend(
          vertices,
          raw.map((weight) => weight / sum),
          output,
        );
      if (!name.startsWith('gl_')) return scalar === 'float' ? blended(name) : vertices[vertices.length - 1][name];
      const [w, pointSize] = [blended('gl_Position.w'), Math.max(vertices[0].gl_PointSize ?? 1, 1)];
      const builtIn: Vertex = {
        'gl_FragCoord.x': Math.floor(x) + 0.5 + dx,
        'gl_FragCoord.y': Math.floor(y) + 0.5 + dy,
        'gl_FragCoord.z': (blended('gl_Position.z') / w + 1) / 2,
        'gl_FragCoord.w': 1 / w,
        'gl_PointCoord.x': inPoint[0] + dx / pointSize,
        'gl_PointCoord.y': inPoint[1] - dy / pointSize,
        gl_FrontFacing: 1,
      };
      return builtIn[name];
    };
    return { primitive, inputAt };
  }
}
