import { CONCAVE, CONVEX, heightOver, type SurveyedMesh } from './survey.js';
import { inSlices, SLICE, type Work } from './work.js';

/** Which triangles may be merged: none, those in one plane, or also those that make small bumps on a plane. */
export type Merging = 'none' | 'flat' | 'rough';

/** As a share of a part's longest side: a patch that is no thicker than this is flat, but for rounding. */
export const FLAT = 2 ** -20;
/** A bump is no higher than this share of its part's middle side. */
const OF_MIDDLE_SIDE = 0.06;
/** Nor than the greater of these shares: of the part's shortest side, and of the size of the patch's first triangle. */
const OF_SHORTEST_SIDE = 0.2;
const OF_SEED = 0.2;
/** Cosines of the angle to a patch's normal. A steep triangle may be within a patch, but not at its rim. */
const STEEP = 0.5;
const BACKWARD = -0.5;
const PARALLEL = 1 - 2 ** -16;
/** A seed with more than this share of a patch's area is taken to have the right normal. */
const LEADING_SHARE = 1 / 6;
/** So that no triangle is visited by more than a few patches. */
const MOST_REFUSALS = 4;
/** A smaller pair of triangles, as a share of the square of the part's middle side, is quicker to draw as it is. */
const LEAST_PAIR_AREA = 0.05;
/** The exponent of a float, and the first bit after it, make 512 classes of size. */
const CLASS_SHIFT = 22;

/**
 * Groups triangles into patches: connected pieces of the surface that lie in a thin slab, such as a wall with its bricks
 * and sunken windows. A ray that passes inside the rim of a patch meets one of its triangles, whatever their shape. So
 * the rim and the slab are all that is kept, and any grouping is safe. A good one has short rims and thin slabs.
 */
export class Patches {
  /** For each triangle, the first of its patch, counted from 1. That one is the largest, and holds the normal. */
  readonly seeds: Uint32Array;
  /** For each triangle, the next of its patch, counted from 1, or 0. */
  readonly links: Uint32Array;
  private readonly refusals: Uint8Array;
  /** The triangles of the patch that is growing, and those that are being taken off its rim. */
  private readonly members: Uint32Array;
  private readonly peeled: Uint32Array;
  private memberCount = 0;
  private peeledCount = 0;
  private seed = 0;
  private tolerance = 0.5;
  /** Of the members' normals, each times its area. */
  private readonly sum = new Float64Array(3);

  constructor(
    private readonly mesh: SurveyedMesh,
    private readonly merging: Merging,
  ) {
    const { length } = mesh.order;
    [this.seeds, this.links, this.members, this.peeled] = [0, 1, 2, 3].map(() => new Uint32Array(length));
    this.refusals = new Uint8Array(length);
  }

  *find(): Work<void> {
    const { seeds, members, peeled } = this;
    const { shapes, partOf } = this.mesh;
    let visited = 0;
    for (const seed of yield* largestFirst(this.mesh.areas)) {
      if (++visited % SLICE === 0) yield SLICE;
      if (seeds[seed]) continue;
      seeds[seed] = seed + 1;
      // A small convex part is drawn as one polygon.
      if (this.merging === 'none' || shapes[partOf[seed]] & (CONVEX | CONCAVE)) continue;
      const leastPairArea = this.start(seed);
      for (let i = 0; i < this.memberCount; i++) {
        this.growFrom(members[i]);
        if (++visited % SLICE === 0) yield SLICE;
      }
      for (let i = 1; i < this.memberCount; i++) {
        if (this.isAtRim(members[i])) this.peel(members[i]);
        if (++visited % SLICE === 0) yield SLICE;
      }
      for (let i = 0; i < this.peeledCount; i++) {
        for (let edge = 3 * peeled[i]; edge < 3 * peeled[i] + 3; edge++) this.peel(this.mesh.neighbours[edge]);
        if (++visited % SLICE === 0) yield SLICE;
      }
      this.link(this.memberCount - this.peeledCount > 2 || this.mesh.areas[seed] > leastPairArea / 2);
    }
  }

  /** Returns the least area for a patch of two triangles. */
  private start(seed: number): number {
    const { bounds, partOf, areas } = this.mesh;
    const at = 6 * partOf[seed];
    const x = bounds[at + 3] - bounds[at];
    const y = bounds[at + 4] - bounds[at + 1];
    const z = bounds[at + 5] - bounds[at + 2];
    const shortest = Math.min(x, y, z);
    const longest = Math.max(x, y, z);
    const middle = x + y + z - shortest - longest;
    const bump = Math.min(
      OF_MIDDLE_SIDE * middle,
      Math.max(OF_SHORTEST_SIDE * shortest, OF_SEED * Math.sqrt(areas[seed])),
    );
    this.tolerance = this.merging === 'rough' ? bump : (FLAT * longest) / 2;
    this.seed = this.members[0] = seed;
    this.memberCount = 1;
    this.peeledCount = 0;
    this.sum[0] = this.sum[1] = this.sum[2] = 0;
    this.includeNormal(seed);
    return LEAST_PAIR_AREA * middle * middle;
  }

  private growFrom(triangle: number): void {
    const { mesh, seeds, seed } = this;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const next = mesh.neighbours[edge];
      if (next < 0 || seeds[next]) continue;
      const least = this.merging === 'flat' ? PARALLEL : this.refusals[next] < MOST_REFUSALS ? BACKWARD : STEEP;
      let fits = this.cosineOf(next) >= least;
      for (let corner = 3 * next; corner < 3 * next + 3; corner++) {
        fits &&= Math.abs(heightOver(mesh, seed, mesh.corners[corner])) <= this.tolerance;
      }
      if (!fits) continue;
      seeds[next] = seed + 1;
      this.members[this.memberCount++] = next;
      this.includeNormal(next);
    }
  }

  /** The seed may be the side of a bump. So whenever a patch has doubled, the seed gets the mean normal of all. */
  private includeNormal(triangle: number): void {
    const { sum, memberCount } = this;
    const { normals, areas } = this.mesh;
    for (let axis = 0; axis < 3; axis++) sum[axis] += areas[triangle] * normals[3 * triangle + axis];
    if (memberCount & (memberCount - 1)) return;
    const length = Math.hypot(sum[0], sum[1], sum[2]);
    if (!(LEADING_SHARE * length > areas[this.seed] && length < Infinity)) return;
    for (let axis = 0; axis < 3; axis++) normals[3 * this.seed + axis] = sum[axis] / length;
  }

  private cosineOf(triangle: number): number {
    const { normals } = this.mesh;
    const a = 3 * triangle;
    const b = 3 * this.seed;
    return normals[a] * normals[b] + normals[a + 1] * normals[b + 1] + normals[a + 2] * normals[b + 2];
  }

  private isAtRim(triangle: number): boolean {
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const neighbour = this.mesh.neighbours[edge];
      if (neighbour < 0 || this.seeds[neighbour] !== this.seed + 1) return true;
    }
    return false;
  }

  /** Gives a steep triangle back. It belongs to the end of a wall, say, which widens the outline from one side. */
  private peel(triangle: number): void {
    if (triangle < 0 || triangle === this.seed || this.seeds[triangle] !== this.seed + 1) return;
    if (this.cosineOf(triangle) >= STEEP) return;
    this.seeds[triangle] = 0;
    this.refusals[triangle]++;
    this.peeled[this.peeledCount++] = triangle;
  }

  private link(isMerged: boolean): void {
    const { seeds, links, members, seed } = this;
    for (let i = 1, last = seed; i < this.memberCount; i++) {
      const triangle = members[i];
      if (!seeds[triangle]) continue;
      if (isMerged) links[last] = triangle + 1;
      else seeds[triangle] = triangle + 1;
      last = triangle;
    }
  }
}

/** The indices of some areas, roughly sorted by counting. */
function* largestFirst(areas: Float32Array): Work<Uint32Array> {
  const bits = new Uint32Array(areas.buffer);
  const places = new Uint32Array(2 ** (31 - CLASS_SHIFT));
  const sorted = new Uint32Array(areas.length);
  yield* inSlices(areas.length, (first, end) => {
    for (let i = first; i < end; i++) places[bits[i] >>> CLASS_SHIFT]++;
  });
  for (let size = places.length - 2; size >= 0; size--) places[size] += places[size + 1];
  yield* inSlices(areas.length, (first, end) => {
    for (let i = first; i < end; i++) sorted[--places[bits[i] >>> CLASS_SHIFT]] = i;
  });
  return sorted;
}
