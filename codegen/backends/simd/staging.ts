import type { Column } from '../runtime/many.js';
import { LANES } from './arrays.js';
import type { Listing, Value } from './listing.js';

// Callers keep one item's scalars together, and lanes want one scalar of four items. This code turns one into the other.

export const WORD_BYTES = 4;

/** Values are moved four words at a time, so the last may reach past its column's end. */
export const COLUMN_SLACK = 4;

/** The rows of a 4 by 4 matrix from its columns. The compiler drops those that nothing reads. */
function transpose([a, b, c, d]: Value[], listing: Listing): Value[] {
  const shuffle = (left: Value, right: Value, lanes: string): Value =>
    listing.bind('turned', listing.apply(`v128.shuffle<f32>($0, $1, ${lanes})`, left, right));
  return ['0, 4, 1, 5', '2, 6, 3, 7'].flatMap((interleaving) => {
    const [ab, cd] = [shuffle(a, b, interleaving), shuffle(c, d, interleaving)];
    return [shuffle(ab, cd, '0, 1, 4, 5'), shuffle(ab, cd, '2, 3, 6, 7')];
  });
}

/** The address and the constant offset of a scalar of the item in one lane. */
function placeOf({ kinds, offset }: Column, item: string, lane: number, scalar: number): [string, number] {
  return [`STAGING + ${item} * ${WORD_BYTES * kinds.length}`, WORD_BYTES * (offset + lane * kinds.length + scalar)];
}

const startsOfFours = (size: number): number[] => Array.from({ length: Math.ceil(size / 4) }, (_, i) => 4 * i);

/** The scalars of four items from `item` on, or of the one value that all share if there is no `item`. */
export function loadColumn(column: Column, item: string | undefined, listing: Listing): Value[] {
  const { kinds, offset } = column;
  let words: Value[];
  if (item === undefined) {
    words = [...kinds].map((_, i) => ({
      code: `v128.load32_splat(STAGING, ${WORD_BYTES * (offset + i)})`,
      shared: true,
    }));
  } else {
    const load = (lane: number, scalar: number): Value =>
      listing.declare('const', 'row', `v128.load(${placeOf(column, item, lane, scalar).join(', ')})`);
    words =
      kinds.length === 1
        ? [load(0, 0)]
        : startsOfFours(kinds.length).flatMap((start) =>
            transpose(
              LANES.map((lane) => load(lane, start)),
              listing,
            ),
          );
  }
  return [...kinds].map((kind, i) =>
    kind === 'b' ? listing.apply('i32x4.ne($0, $1)', words[i], listing.constant(0, 'int')) : words[i],
  );
}

export function storeColumn(column: Column, item: string, values: Value[], listing: Listing): void {
  const words = values.map((value, i) =>
    column.kinds[i] === 'b' ? listing.apply('i32x4.shr_u($0, 31)', value) : value,
  );
  const store = (value: Value, lane: number, scalar: number): void => {
    const [address, offset] = placeOf(column, item, lane, scalar);
    listing.line(`v128.store(${address}, ${listing.read(value)}, ${offset});`);
  };
  if (words.length === 1) {
    store(words[0], 0, 0);
    return;
  }
  const starts = startsOfFours(words.length);
  const rows = starts.map((start) =>
    transpose(
      LANES.map((i) => words[start + i] ?? words[start]),
      listing,
    ),
  );
  // In rising order, so that what reaches past an item is overwritten by the next.
  for (const lane of LANES) for (const [i, start] of starts.entries()) store(rows[i][lane], lane, start);
}
