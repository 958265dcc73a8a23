import type { Expression, IrFunction, Statement } from '../../ir/nodes.js';
import { type OperationName, operations, templateFor } from '../../ir/operations.js';
import { outputsOf, type ScalarKind, scalarCount } from '../../ir/types.js';
import { LANES, LaneArrays } from './arrays.js';
import { type Listing, type Value, VECTOR_BYTES } from './listing.js';
import { type Survey, survey } from './survey.js';

export interface LaneOptions {
  /** A faster form of an operation, which need not round as the twin does. */
  approximate?: (name: OperationName, operands: Value[], listing: Listing) => Value | undefined;
  /** Whether to jump over long stretches that no lane takes. Otherwise only loops branch. */
  skipsIdleCode?: boolean;
}

/** The lanes that are running: all if it is undefined. */
type Mask = Value | undefined;

/** A variable's id, the lanes that have left a block or a loop, or a result. */
type Key = number | `exit ${number}` | `result ${number}`;

interface Binding {
  value: Value;
  /** The mask that it was first assigned under. No other lane has a value in it to protect. */
  owners?: Mask | 'any';
}

const LANE_TYPES: Record<ScalarKind, string> = { float: 'f32', int: 'i32', uint: 'u32', bool: 'i32' };
const NO_LANES: Value = { code: 'i32x4.splat(0)', shared: false };

/** Below this many instructions, a branch that is mispredicted now and then costs more than it saves. */
const LEAST_COST_SKIPPED = 60;
const DEEPEST_SKIP = 40;

/** The names under which a function that is not inlined takes its call, and its vectors in and out. */
export const calleeNames = (name: string): { run: string; inputs: string; outputs: string } => ({
  run: `${name}$run`,
  inputs: `${name}$inputs`,
  outputs: `${name}$outputs`,
});

/**
 * Writes a function so that four calls run at once. All lanes run every statement, and a mask says which of them keep
 * the result. Each assignment makes a new constant, so the listing can tell which of them all items share.
 */
export class LaneWriter {
  private readonly bindings = new Map<Key, Binding>();
  private readonly arrays: LaneArrays;
  private readonly reads: Survey['reads'];
  private readonly resultCount: number;

  constructor(
    private readonly ir: IrFunction,
    private readonly listing: Listing,
    private readonly options: LaneOptions = {},
  ) {
    this.arrays = new LaneArrays(ir, listing);
    this.reads = survey(ir.body).reads;
    this.resultCount = outputsOf(ir.signature).reduce((sum, { type }) => sum + scalarCount(type), 0);
  }

  /** Takes the leaves of the function's inputs, and gives those of its outputs. */
  write(inputs: Value[], mask?: Value): Value[] {
    for (const [i, id] of this.ir.inputs.entries()) {
      if (this.reads.has(id)) this.assign(id, inputs[i], mask);
    }
    this.statements(this.ir.body, mask);
    return Array.from({ length: this.resultCount }, (_, i) => this.valueOf(`result ${i}`));
  }

  private nameOf(key: Key): string {
    return typeof key === 'number' ? this.ir.variables[key].name : key.split(' ')[0];
  }

  private valueOf(key: Key): Value {
    return this.bindings.get(key)?.value ?? this.listing.constant(0, 'int');
  }

  private assign(key: Key, assigned: Value, mask: Mask): void {
    const old = this.bindings.get(key);
    const mustBlend = old && mask && mask !== old.owners;
    const value = mustBlend ? this.listing.apply('v128.bitselect($0, $1, $2)', assigned, old.value, mask) : assigned;
    this.bindings.set(key, {
      value: this.listing.bind(this.nameOf(key), value),
      owners: old && mask ? old.owners : mask,
    });
  }

  /** Always a new object: masks are told apart by identity, as the same code may stand for lanes at two places. */
  private mask(wanted: string, template: string, ...operands: Value[]): Value {
    return { ...this.listing.bind(wanted, this.listing.apply(template, ...operands)) };
  }

  private expression(node: Expression): Value {
    switch (node.kind) {
      case 'constant':
        return this.listing.constant(node.value, node.type);
      case 'variable':
        return this.valueOf(node.id);
      case 'element':
        return this.arrays.read(node, this.expression(node.index));
      case 'operation':
        return this.operation(node);
      default:
        return this.listing.constant(0, 'int');
    }
  }

  private operation({ name, type, operands }: Extract<Expression, { kind: 'operation' }>): Value {
    const { listing } = this;
    if (name === 'either') return this.expression(operands[0]);
    const [{ type: operandType }, count] = operands;
    if ((name === 'shiftLeft' || name === 'shiftRight') && count.kind === 'constant') {
      const shift = name === 'shiftLeft' ? 'shl' : operandType === 'int' ? 'shr_s' : 'shr_u';
      return listing.apply(`i32x4.${shift}($0, ${count.value & 31})`, this.expression(operands[0]));
    }
    const values = operands.map((operand) => this.expression(operand));
    const wide = templateFor(operations[name].simd, operandType);
    if (wide) return listing.apply(wide, ...values);
    const approximate = this.options.approximate?.(name, values, listing);
    if (approximate) return approximate;
    const lanes = LANES.map((lane) =>
      templateFor(operations[name].lane, operandType)?.replace(
        /\$\d/g,
        `v128.extract_lane<${LANE_TYPES[operandType]}>($&, ${lane})`,
      ),
    );
    const named = values.map((value) => listing.bind('operand', value));
    return listing.apply(`${type === 'float' ? 'f32x4' : 'i32x4'}(${lanes.join(', ')})`, ...named);
  }

  /** Takes the lanes that enter, and gives those that come out at the end. */
  private statements(body: Statement[], entering: Mask): Mask {
    let mask = entering;
    let maySkipRest = true;
    for (const [i, statement] of body.entries()) {
      const before = mask;
      mask = this.statement(statement, mask);
      if (mask === NO_LANES) break;
      if (mask === before || !maySkipRest) continue;
      const rest = body.slice(i + 1);
      if (this.isWorthSkipping(rest)) return this.unlessIdle(rest, mask as Value);
      maySkipRest = false;
    }
    return mask;
  }

  private statement(statement: Statement, mask: Mask): Mask {
    switch (statement.kind) {
      case 'assign':
        this.assign(statement.target, this.expression(statement.value), mask);
        return mask;
      case 'store':
        this.arrays.write(statement, this.expression(statement.index), this.expression(statement.value), mask);
        return mask;
      case 'call':
        this.call(statement, mask);
        return mask;
      case 'if':
        return this.if(statement, mask);
      case 'block':
      case 'loop':
        return this.breakable(statement, mask);
      case 'break':
        this.leave(statement.label, mask);
        return NO_LANES;
      case 'return':
        for (const [i, node] of statement.values.entries()) this.assign(`result ${i}`, this.expression(node), mask);
        return NO_LANES;
    }
  }

  private orAll(mask: Mask): Value {
    return mask ?? this.listing.constant(1, 'bool');
  }

  /** The callee gets the mask too: in a lane that did not call it, one of its loops might never end. */
  private call({ callee, inputs, targets }: Extract<Statement, { kind: 'call' }>, mask: Mask): void {
    const { listing } = this;
    const names = calleeNames(callee);
    for (const [i, input] of inputs.entries()) {
      listing.line(`v128.store(${names.inputs}, ${listing.read(this.expression(input))}, ${VECTOR_BYTES * i});`);
    }
    listing.line(`${names.run}(${listing.read(this.orAll(mask))});`);
    for (const [i, id] of targets.entries()) {
      const output = listing.declare('const', this.nameOf(id), `v128.load(${names.outputs}, ${VECTOR_BYTES * i})`);
      this.assign(id, output, mask);
    }
  }

  private if({ condition, whenTrue, whenFalse }: Extract<Statement, { kind: 'if' }>, mask: Mask): Mask {
    const holds = this.listing.bind('holds', this.expression(condition));
    const branch = (body: Statement[], lanes: Value): Value =>
      (this.isWorthSkipping(body) ? this.unlessIdle(body, lanes) : this.statements(body, lanes)) as Value;
    const taken = mask ? this.mask('taken', 'v128.and($0, $1)', mask, holds) : { ...holds };
    const afterTrue = branch(whenTrue, taken);
    if (afterTrue === taken && whenFalse.length === 0) return mask;
    const passed = mask
      ? this.mask('passed', 'v128.andnot($0, $1)', mask, holds)
      : this.mask('passed', 'v128.not($0)', holds);
    const afterFalse = branch(whenFalse, passed);
    if (afterTrue === taken && afterFalse === passed) return mask;
    if (afterTrue === NO_LANES) return afterFalse === NO_LANES ? NO_LANES : { ...afterFalse };
    return afterFalse === NO_LANES ? { ...afterTrue } : this.mask('rejoined', 'v128.or($0, $1)', afterTrue, afterFalse);
  }

  private leave(label: number, mask: Mask): void {
    const earlier = this.bindings.get(`exit ${label}`)?.value;
    const value = earlier ? this.mask('exit', 'v128.or($0, $1)', earlier, this.orAll(mask)) : this.orAll(mask);
    this.bindings.set(`exit ${label}`, { value });
  }

  private breakable({ kind, label, body }: Extract<Statement, { kind: 'block' | 'loop' }>, mask: Mask): Mask {
    const { listing } = this;
    const found = survey(body);
    const jumpsFurther = found.returns || [...found.exits].some((exit) => exit !== label);
    if (kind === 'block') {
      const atEnd = this.statements(body, mask);
      if (atEnd !== NO_LANES && jumpsFurther) this.leave(label, atEnd);
    } else {
      const running = listing.declare('let', 'running', listing.read(this.orAll(mask)));
      this.region(`while (v128.any_true(${running.code}))`, found, running, () => this.statements(body, running));
    }
    const exit = this.bindings.get(`exit ${label}`)?.value;
    this.bindings.delete(`exit ${label}`);
    return !jumpsFurther ? mask : exit ? { ...exit } : NO_LANES;
  }

  private isWorthSkipping(body: Statement[]): boolean {
    if (!this.options.skipsIdleCode || this.listing.depth >= DEEPEST_SKIP) return false;
    return survey(body).cost >= LEAST_COST_SKIPPED;
  }

  private unlessIdle(body: Statement[], mask: Value): Value {
    const found = survey(body);
    const jumps = found.returns || found.exits.size > 0;
    const remaining = jumps ? this.listing.declare('let', 'remaining', NO_LANES.code) : undefined;
    this.region(`if (v128.any_true(${this.listing.read(mask)}))`, found, remaining, () => this.statements(body, mask));
    return remaining ?? mask;
  }

  /**
   * Writes a real `if` or `while`. What it changes and is needed after it, or on its next trip, lives in variables that
   * are declared before it and set at its end. So does the mask that `write` gives, in `lanesAfter`.
   */
  private region(head: string, found: Survey, lanesAfter: Value | undefined, write: () => Mask): void {
    const { listing } = this;
    const outlives = (id: number): boolean => this.bindings.has(id) || this.reads.get(id) !== found.reads.get(id);
    const keys: Key[] = [
      ...[...found.assigned].filter(outlives),
      ...[...found.exits].map((label) => `exit ${label}` as const),
      ...Array.from({ length: found.returns ? this.resultCount : 0 }, (_, i) => `result ${i}` as const),
    ];
    const carried = keys.map((key) => listing.declare('let', this.nameOf(key), listing.read(this.valueOf(key))));
    const bindCarried = (): void => {
      for (const [i, key] of keys.entries()) this.bindings.set(key, { value: carried[i], owners: 'any' });
    };
    bindCarried();
    listing.block(head, () => {
      const mask = write();
      for (const [i, key] of keys.entries()) {
        if (this.valueOf(key) !== carried[i]) listing.line(`${carried[i].code} = ${listing.read(this.valueOf(key))};`);
      }
      if (lanesAfter) listing.line(`${lanesAfter.code} = ${listing.read(this.orAll(mask))};`);
    });
    for (const id of found.assigned) this.bindings.delete(id);
    bindCarried();
  }
}
