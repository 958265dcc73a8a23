import { inSlices, type Work } from './work.js';

/** Triangles that know their neighbours, in connected parts. Edge i starts at corner i. */
export interface Topology {
  positions: Float64Array;
  /** Three vertices for each triangle. Corners at the same position have the same vertex. */
  corners: Uint32Array;
  /** For each edge, the triangle across it, or -1. */
  neighbours: Int32Array;
  /** The triangles, part by part. */
  order: Uint32Array;
  /** Where each part starts in `order`, and where the last ends. */
  starts: number[];
}

/** An open-addressed table for up to `count` entries. Each slot holds an entry's index plus 1, or 0. */
const tableFor = (count: number): Int32Array => new Int32Array(2 ** Math.ceil(Math.log2(2 * count + 2)));

function mix(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

/** The corner that follows this one round its triangle. */
export const nextCorner = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);

/**
 * Leaves out the triangles that repeat a position, or have one that is not finite.
 * @param indices By default each three vertices make a triangle.
 */
export function* findTopology(positions: Float64Array, indices?: Uint32Array): Work<Topology> {
  const corners = yield* findCorners(yield* weld(positions), indices);
  const neighbours = yield* findNeighbours(corners);
  return { positions, corners, neighbours, ...(yield* findParts(neighbours)) };
}

/** For each vertex, the first that has exactly its position, or -1 if that is not finite. */
function* weld(positions: Float64Array): Work<Int32Array> {
  const welded = new Int32Array(positions.length / 3);
  const table = tableFor(welded.length);
  const words = new Int32Array(positions.buffer);
  yield* inSlices(welded.length, (first, end) => {
    for (let vertex = first, at = 3 * first; vertex < end; vertex++, at += 3) {
      welded[vertex] = -1;
      if (!Number.isFinite(positions[at] + positions[at + 1] + positions[at + 2])) continue;
      // Turns -0 into 0, which has other bits.
      for (let i = at; i < at + 3; i++) positions[i] += 0;
      let slot = 0;
      for (let i = 2 * at; i < 2 * at + 6; i++) slot = mix(slot, words[i]);
      for (; welded[vertex] < 0; slot++) {
        slot &= table.length - 1;
        table[slot] ||= vertex + 1;
        const other = 3 * (table[slot] - 1);
        const isSame = positions[other] === positions[at] && positions[other + 1] === positions[at + 1];
        if (isSame && positions[other + 2] === positions[at + 2]) welded[vertex] = table[slot] - 1;
      }
    }
  });
  return welded;
}

function* findCorners(welded: Int32Array, indices: Uint32Array | undefined): Work<Uint32Array> {
  const corners = new Uint32Array((indices ?? welded).length);
  let count = 0;
  yield* inSlices(corners.length / 3, (first, end) => {
    for (let i = 3 * first; i < 3 * end; i += 3) {
      const a = welded[indices ? indices[i] : i];
      const b = welded[indices ? indices[i + 1] : i + 1];
      const c = welded[indices ? indices[i + 2] : i + 2];
      if (a < 0 || b < 0 || c < 0 || a === b || b === c || c === a) continue;
      corners[count++] = a;
      corners[count++] = b;
      corners[count++] = c;
    }
  });
  return corners.subarray(0, count);
}

/**
 * Pairs each edge with the same edge in the other direction. Where more than two triangles meet, each pairs with the
 * latest one before it, so that solids which were merged into one mesh stay apart.
 */
function* findNeighbours(corners: Uint32Array): Work<Int32Array> {
  const neighbours = new Int32Array(corners.length);
  const table = tableFor(corners.length);
  // The edges that wait for a partner form a stack, counted from 1, whose top is kept with the first edge of its slot.
  // All in one stack run the same way.
  const tops = new Int32Array(corners.length);
  const below = new Int32Array(corners.length);
  yield* inSlices(corners.length, (first, end) => {
    for (let edge = first; edge < end; edge++) {
      const from = corners[edge];
      const to = corners[nextCorner(edge)];
      let stack = 0;
      for (let slot = mix(mix(0, Math.min(from, to)), Math.max(from, to)); ; slot++) {
        slot &= table.length - 1;
        table[slot] ||= edge + 1;
        stack = table[slot] - 1;
        const a = corners[stack];
        const b = corners[nextCorner(stack)];
        if ((a === from && b === to) || (a === to && b === from)) break;
      }
      const waiting = tops[stack] - 1;
      if (waiting >= 0 && corners[waiting] === to) {
        tops[stack] = below[waiting];
        neighbours[edge] = Math.floor(waiting / 3);
        neighbours[waiting] = Math.floor(edge / 3);
      } else {
        neighbours[edge] = -1;
        below[edge] = waiting + 1;
        tops[stack] = edge + 1;
      }
    }
  });
  return neighbours;
}

function* findParts(neighbours: Int32Array): Work<Pick<Topology, 'order' | 'starts'>> {
  const order = new Uint32Array(neighbours.length / 3);
  const isListed = new Uint8Array(order.length);
  const starts: number[] = [];
  let [listed, seed] = [0, 0];
  yield* inSlices(order.length, (first, end) => {
    for (let next = first; next < end; next++) {
      if (next === listed) {
        while (isListed[seed]) seed++;
        starts.push(listed);
        isListed[seed] = 1;
        order[listed++] = seed;
      }
      for (let edge = 3 * order[next]; edge < 3 * order[next] + 3; edge++) {
        const neighbour = neighbours[edge];
        if (neighbour < 0 || isListed[neighbour]) continue;
        isListed[neighbour] = 1;
        order[listed++] = neighbour;
      }
    }
  });
  starts.push(listed);
  return { order, starts };
}
