import type { ScalarKind } from '../../ir/types.js';
import { Names, RESERVED_WORDS } from '../names.js';

export const VECTOR_BYTES = 16;

/** AssemblyScript's own words, and the built-ins that the generated code calls. */
export const TAKEN: ReadonlySet<string> = new Set([
  ...RESERVED_WORDS,
  ...`v128 f32x4 i32x4 f64x2 f32 i32 u32 i64 usize Math memory abstract as async constructor declare from get is keyof
    module namespace of override readonly set type`.split(/\s+/),
]);

/** Four lanes of one scalar. A bool is a mask: all bits set, or none. */
export interface Value {
  /** An expression with no effects. */
  code: string;
  /** Whether it depends only on what all items share, so that it can be computed once, before the loop over them. */
  shared: boolean;
  /** How many operations in a row it waits for. */
  chain?: number;
}

/** The optimiser makes one tree of a chain of operations, and runs out of stack on a much longer one. */
export const LONGEST_CHAIN = 2000;

export class ChainTooLong extends Error {}

function constantCode(value: number, type: ScalarKind): string {
  if (type !== 'float') return `i32x4.splat(${type === 'bool' ? -value | 0 : value | 0})`;
  const rounded = Math.fround(value);
  return `f32x4.splat(${Object.is(rounded, -0) ? '-0.0' : Number.isFinite(rounded) ? rounded.toExponential() : rounded})`;
}

/** The code of one function, sorted into what runs once and what runs for each four items. */
export class Listing {
  readonly names = new Names(TAKEN);
  /** Runs once. */
  readonly prepared: string[] = [];
  /** Runs for each four items. */
  readonly lines: string[] = [];
  /** How many operations `lines` holds. */
  operations = 0;
  /** How many `if` and `while` blocks are open. */
  depth = 0;
  private readonly reserved: string[] = [];
  /** Where each shared value waits for `lines` to load it. */
  private readonly slots = new Map<string, number>();
  /** The constants in scope, by their code, so that nothing is computed twice. */
  private readonly known = new Map<string, Value>();
  private knownInBlock: string[] = [];

  /**
   * @param name Unique in the module.
   * @param hoists Whether there is a part that runs once. Even constants go there: an engine builds a vector constant
   *   from scalars each time, which costs more than a load.
   */
  constructor(
    private readonly name: string,
    private readonly hoists: boolean,
  ) {}

  /** The memory that the code needs, declared at the top of the module. */
  statics(): string[] {
    const shared = `const ${this.name}$shared = memory.data(${VECTOR_BYTES * this.slots.size}, ${VECTOR_BYTES});`;
    return this.slots.size > 0 ? [shared, ...this.reserved] : this.reserved;
  }

  /** Gives the name of a new static, which `allocation` makes. */
  reserve(wanted: string, allocation: string): string {
    const name = this.names.claim(`${this.name}$${wanted}`);
    this.reserved.push(`const ${name} = ${allocation};`);
    return name;
  }

  constant(value: number, type: ScalarKind): Value {
    return { code: constantCode(value, type), shared: this.hoists };
  }

  /** Fills in `$0`, `$1` and so on. */
  apply(template: string, ...operands: Value[]): Value {
    const shared = operands.every((operand) => operand.shared);
    const codes = operands.map((operand) => (shared ? operand.code : this.read(operand)));
    if (!shared) this.operations++;
    const chain = 1 + Math.max(...operands.map((operand) => operand.chain ?? 0));
    if (chain > LONGEST_CHAIN) throw new ChainTooLong();
    return { code: template.replace(/(?<!\w)\$(\d)/g, (_, place: string) => codes[Number(place)]), shared, chain };
  }

  /** The code that gives a value inside `lines`. */
  read({ code, shared }: Value): string {
    if (!shared) return code;
    let slot = this.slots.get(code);
    if (slot === undefined) {
      slot = VECTOR_BYTES * this.slots.size;
      this.slots.set(code, slot);
      this.prepared.push(`v128.store(${this.name}$shared, ${code}, ${slot});`);
    }
    return `v128.load(${this.name}$shared, ${slot})`;
  }

  /** Gives a value a name, unless it has one. */
  bind(wanted: string, value: Value): Value {
    if (/^[\w$]+$/.test(value.code)) return value;
    let bound = this.known.get(value.code);
    if (!bound) {
      bound = value.shared ? this.declareShared(wanted, value.code) : this.declare('const', wanted, value.code);
      bound.chain = value.chain;
      this.known.set(value.code, bound);
      if (!value.shared) this.knownInBlock.push(value.code);
    }
    return bound;
  }

  /** A new variable in `lines`. Unlike `bind`, it suits code that reads memory which changes. */
  declare(keyword: 'const' | 'let', wanted: string, code: string): Value {
    const name = this.names.claim(wanted);
    this.line(`${keyword} ${name} = ${code};`);
    return { code: name, shared: false };
  }

  line(text: string): void {
    this.lines.push('  '.repeat(this.depth) + text);
  }

  block(head: string, write: () => void): void {
    const outer = this.knownInBlock;
    this.knownInBlock = [];
    this.line(`${head} {`);
    this.depth++;
    write();
    this.depth--;
    this.line('}');
    for (const code of this.knownInBlock) this.known.delete(code);
    this.knownInBlock = outer;
  }

  private declareShared(wanted: string, code: string): Value {
    const name = this.names.claim(wanted);
    this.prepared.push(`const ${name} = ${code};`);
    return { code: name, shared: true };
  }
}

export function functionText(head: string, lines: string[]): string {
  return [`${head} {`, ...lines.map((line) => `  ${line}`), '}'].join('\n');
}
