import { Edge, Face } from '../layout.js';

/** The arrays of one connected part, as layout.ts describes them. Indices count from the start of the part. */
export interface PartArrays {
  positions: Float64Array;
  faces: Int32Array;
  edges: Int32Array;
}

/** For each part: its first vertex, face and edge. */
export const PART_WORDS = 3;

/** Faces with their neighbours, in connected parts. A face is a triangle, or a patch of many. */
export class Mesh {
  /** For each part, the area of three sides of its bounds. */
  readonly partAreas: Float32Array;
  private readonly views: (PartArrays | undefined)[] = [];

  /**
   * @param firsts PART_WORDS for each part, and for one past the last.
   * @param partBounds Min xyz and max xyz for each part, and `bounds` for all.
   * @param shapes For each part, the flags of survey.ts.
   * @param isSimplified Whether parts that are small on the screen are left out.
   */
  constructor(
    private readonly arrays: PartArrays,
    private readonly firsts: Uint32Array,
    readonly bounds: Float64Array,
    readonly partBounds: Float64Array,
    readonly shapes: Uint8Array,
    readonly isSimplified: boolean,
  ) {
    this.partAreas = new Float32Array(shapes.length);
    for (let part = 0, at = 0; part < shapes.length; part++, at += 6) {
      const x = partBounds[at + 3] - partBounds[at];
      const y = partBounds[at + 4] - partBounds[at + 1];
      const z = partBounds[at + 5] - partBounds[at + 2];
      this.partAreas[part] = x * y + y * z + z * x;
    }
  }

  get byteLength(): number {
    const all = [...Object.values(this.arrays), this.firsts, this.bounds, this.partBounds, this.partAreas, this.shapes];
    return all.reduce((sum, array) => sum + array.byteLength, 0);
  }

  /** What the parts from `first` up to `end` cost to draw. A patch counts as a triangle for each three edges. */
  trianglesOf(first: number, end = first + 1): number {
    return Math.ceil((this.firsts[PART_WORDS * end + 2] - this.firsts[PART_WORDS * first + 2]) / 3);
  }

  arraysOf(part: number): PartArrays {
    const known = this.views[part];
    if (known) return known;
    const [vertex, face, edge, endVertex, endFace, endEdge] = this.firsts.subarray(PART_WORDS * part);
    const { positions, faces, edges } = this.arrays;
    this.views[part] = {
      positions: positions.subarray(3 * vertex, 3 * endVertex),
      faces: faces.subarray(Face.Words * face, Face.Words * endFace),
      edges: edges.subarray(Edge.Words * edge, Edge.Words * endEdge),
    };
    return this.views[part];
  }
}
