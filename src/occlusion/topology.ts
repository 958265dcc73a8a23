/** An open-addressed table for up to `count` entries. Each slot holds an entry's index plus 1, or 0. */
const tableFor = (count: number): Int32Array => new Int32Array(2 ** Math.ceil(Math.log2(2 * count + 2)));

function mix(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

/** The half-edge that follows this one round its triangle. Half-edge i starts at corner i. */
export const nextCorner = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);

/** For each vertex, the first that has exactly its position, or -1 if that is not finite. */
export function weld(positions: Float64Array): Int32Array {
  const welded = new Int32Array(positions.length / 3).fill(-1);
  const table = tableFor(welded.length);
  const words = new Int32Array(positions.buffer);
  for (let vertex = 0; vertex < welded.length; vertex++) {
    const at = 3 * vertex;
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
  return welded;
}

/**
 * For each half-edge, the triangle that has the same edge in the other direction, or -1. Where more than two triangles
 * meet, each pairs with the latest one before it, so that solids which were merged into one mesh stay apart.
 */
export function findNeighbours(corners: Uint32Array): Int32Array {
  const neighbours = new Int32Array(corners.length).fill(-1);
  const table = tableFor(corners.length);
  // The half-edges that wait for a partner form a stack for each slot. All in one stack run the same way.
  const tops = new Int32Array(table.length).fill(-1);
  const below = new Int32Array(corners.length);
  for (let edge = 0; edge < corners.length; edge++) {
    const from = corners[edge];
    const to = corners[nextCorner(edge)];
    let slot = mix(mix(0, Math.min(from, to)), Math.max(from, to));
    for (; ; slot++) {
      slot &= table.length - 1;
      table[slot] ||= edge + 1;
      const a = corners[table[slot] - 1];
      const b = corners[nextCorner(table[slot] - 1)];
      if ((a === from && b === to) || (a === to && b === from)) break;
    }
    const waiting = tops[slot];
    if (waiting >= 0 && corners[waiting] === to) {
      tops[slot] = below[waiting];
      neighbours[edge] = Math.floor(waiting / 3);
      neighbours[waiting] = Math.floor(edge / 3);
    } else {
      below[edge] = waiting;
      tops[slot] = edge;
    }
  }
  return neighbours;
}

/** The triangles in an order that keeps each connected part together, and where each part starts and the last ends. */
export function findParts(neighbours: Int32Array): { order: Uint32Array; starts: number[] } {
  const order = new Uint32Array(neighbours.length / 3);
  const isListed = new Uint8Array(order.length);
  const starts = [];
  let listed = 0;
  for (let seed = 0; seed < order.length; seed++) {
    if (isListed[seed]) continue;
    starts.push(listed);
    isListed[seed] = 1;
    order[listed] = seed;
    for (let next = listed++; next < listed; next++) {
      for (let edge = 3 * order[next]; edge < 3 * order[next] + 3; edge++) {
        const neighbour = neighbours[edge];
        if (neighbour < 0 || isListed[neighbour]) continue;
        isListed[neighbour] = 1;
        order[listed++] = neighbour;
      }
    }
  }
  return { order, starts: [...starts, listed] };
}
