import type { Expression, IrFunction, Statement } from '../../ir/nodes.js';
import { leavesOf, type ScalarKind, scalarCount } from '../../ir/types.js';
import { visitStatements } from '../../ir/walk.js';
import { floatToBits } from '../runtime/scalars.js';
import { type Listing, type Value, VECTOR_BYTES } from './listing.js';

export const LANES = [0, 1, 2, 3];

/** Up to here, comparing the index with each place is quicker than four loads. */
const LONGEST_COMPARED_TABLE = 8;

type Store = Extract<Statement, { kind: 'store' }>;

/** The arrays of which some element may be written twice, or not on every path. */
function rewrittenArrays({ body }: IrFunction): Set<number> {
  const atTopLevel = new Set(body);
  const written = new Set<string>();
  const rewritten = new Set<number>();
  visitStatements(body, (statement) => {
    if (statement.kind !== 'store') return;
    const place = statement.index.kind === 'constant' && `${statement.array} ${statement.index.value}`;
    if (!place || written.has(place) || !atTopLevel.has(statement)) rewritten.add(statement.array);
    else written.add(place);
  });
  return rewritten;
}

/** The arrays that a function indexes at run time. Each lane has its own index, so they are reached a lane at a time. */
export class LaneArrays {
  private readonly addresses = new Map<number, string>();
  private readonly rewritten: Set<number>;

  constructor(
    private readonly ir: IrFunction,
    private readonly listing: Listing,
  ) {
    this.rewritten = rewrittenArrays(ir);
  }

  read({ array, index, type }: Extract<Expression, { kind: 'element' }>, indices: Value): Value {
    const { listing } = this;
    const { name, values } = this.ir.arrays[array];
    if (values) return this.lookUp(array, values, type, listing.bind('index', indices));
    if (index.kind === 'constant') {
      return listing.declare('const', name, `v128.load(${this.address(array)}, ${VECTOR_BYTES * index.value})`);
    }
    const loads = this.laneAddresses(array, indices).map((address) => `i32.load(${address})`);
    return listing.declare('const', name, `i32x4(${loads.join(', ')})`);
  }

  write({ array, index }: Store, indices: Value, value: Value, mask: Value | undefined): void {
    const { listing } = this;
    if (index.kind === 'constant') {
      const place = `${this.address(array)} + ${VECTOR_BYTES * index.value}`;
      if (value.shared && !this.rewritten.has(array)) {
        listing.prepared.push(`v128.store(${place}, ${value.code});`);
      } else {
        const code = listing.read(value);
        listing.line(
          `v128.store(${place}, ${mask ? `v128.bitselect(${code}, v128.load(${place}), ${listing.read(mask)})` : code});`,
        );
      }
      return;
    }
    const stored = listing.read(listing.bind('stored', value));
    for (const [lane, address] of this.laneAddresses(array, indices).entries()) {
      const store = `i32.store(${address}, i32x4.extract_lane(${stored}, ${lane}));`;
      listing.line(mask ? `if (i32x4.extract_lane(${listing.read(mask)}, ${lane})) ${store}` : store);
    }
  }

  private lookUp(array: number, table: number[], type: ScalarKind, indices: Value): Value {
    const { listing } = this;
    if (table.length > LONGEST_COMPARED_TABLE) {
      const loads = LANES.map((lane) => `i32.load(${this.address(array)} + 4 * i32x4.extract_lane($0, ${lane}))`);
      return listing.apply(`i32x4(${loads.join(', ')})`, indices);
    }
    const pick = (rest: Value, value: number, place: number): Value =>
      listing.apply(
        'v128.bitselect($0, $1, i32x4.eq($2, $3))',
        listing.constant(value, type),
        rest,
        indices,
        listing.constant(place, 'int'),
      );
    return table.reduce(pick, listing.constant(0, 'int'));
  }

  private laneAddresses(array: number, indices: Value): string[] {
    const code = this.listing.read(this.listing.bind('index', indices));
    return LANES.map(
      (lane) => `${this.address(array)} + ${VECTOR_BYTES} * i32x4.extract_lane(${code}, ${lane}) + ${4 * lane}`,
    );
  }

  /** A table holds one word for each element, and any other array one vector. */
  private address(array: number): string {
    let address = this.addresses.get(array);
    if (!address) {
      const { name, type, values } = this.ir.arrays[array];
      const words = values && leavesOf(type).map(({ scalar }, i) => wordOf(values[i], scalar));
      const allocation = words
        ? `memory.data<i32>([${words.join(', ')}])`
        : `memory.data(${VECTOR_BYTES * scalarCount(type)}, ${VECTOR_BYTES})`;
      address = this.listing.reserve(name, allocation);
      this.addresses.set(array, address);
    }
    return address;
  }
}

function wordOf(value: number, type: ScalarKind): number {
  return (type === 'float' ? floatToBits(value) : type === 'bool' ? -value : value) | 0;
}
