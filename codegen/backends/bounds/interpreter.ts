import type { Expression, IrFunction, Origin, Sample, Statement } from '../../ir/nodes.js';
import { leavesOf, type ScalarKind } from '../../ir/types.js';
import type { Texture } from '../runtime/textures.js';
import { type Limit, limitsOf } from './conditions.js';

export type OperationNode = Extract<Expression, { kind: 'operation' }>;
export type TextureRead = Extract<Expression, { kind: 'texel' | 'textureSize' }> | Sample;

/** What values are while the IR runs: plain numbers, or sets of them. */
export interface Domain<Value, Image = Texture> {
  exactly(value: number, type: ScalarKind): Value;
  /** What GLSL leaves undefined. */
  anything(type: ScalarKind, origin?: Origin): Value;
  /** Any operation but `select`. It ignores the operands that it does not have. */
  operation(node: OperationNode): (a: Value, b: Value) => Value;
  read(node: TextureRead, texture: Image, operands: Value[]): Value;
  /** The least and the greatest that a bool or an integer may be. */
  span(value: Value): { low: number; high: number };
  /** A value that may be either. */
  join(a: Value, b: Value): Value;
  /** What is left of a variable in a branch that compared it with `other`. */
  limit?(value: Value, limit: Limit, other: Value): Value;
}

/** A call took more steps or open branches than it may. */
export class LimitError extends Error {
  /** Of the innermost loop that took most of the steps, as `file:line:column`. */
  place?: string;
}

export interface Interpreter<Value, Image = Texture> {
  /** From the leaves of the inputs to those of the outputs. Throws `LimitError`. */
  run(inputs: ArrayLike<number>, textures: readonly Image[]): Value[];
  /** The same, from values of the domain. */
  runOn(inputs: Value[], textures: readonly Image[]): Value[];
  /** Statements that the last call ran. */
  readonly steps: number;
  /** Branches so far in this call that may go either way. */
  readonly forks: number;
}

/** Statements in one call. A GPU's watchdog allows about as many when it runs a batch of calls. */
export const MAX_STEPS = 5_000_000;
/** Branches in one call that may go either way. After so many, no bound is left worth having. */
const MAX_FORKS = 256;

interface Frame<Value> {
  /** The variables, then the arrays. */
  slots: Value[];
  /** By label: the state of the paths that have left it, while another is still inside. */
  waiting: (Value[] | undefined)[];
  returned: Value[] | undefined;
  textures: readonly unknown[];
}

/** How a statement ends: by leaving a label, or one of these two. */
type Exit = number;
const GOES_ON: Exit = -1;
const ENDED: Exit = -2;

type Evaluate<Value> = (frame: Frame<Value>) => Value;
type Execute<Value> = (frame: Frame<Value>) => Exit;
type Call<Value> = (inputs: Value[], textures: readonly unknown[]) => Value[];

/** What the functions of one interpreter share. */
interface Machine<Value> {
  domain: Domain<Value, unknown>;
  maxSteps: number;
  steps: number;
  forks: number;
  callee(name: string): Call<Value>;
}

/** Runs IR over a domain. Where a condition may be either, it runs both branches and joins their states. */
export function interpret<Value, Image = Texture>(
  ir: IrFunction,
  callees: readonly IrFunction[],
  domain: Domain<Value, Image>,
  maxSteps = MAX_STEPS,
): Interpreter<Value, Image> {
  const compiled = new Map<string, Call<Value>>();
  const machine: Machine<Value> = {
    domain,
    maxSteps,
    steps: 0,
    forks: 0,
    callee(name) {
      const callee = callees.find((candidate) => candidate.name === name);
      if (!callee) throw new Error(`${ir.name} calls ${name}, whose IR is missing.`);
      const call = compiled.get(name) ?? new FunctionCompiler(callee, machine).compile();
      compiled.set(name, call);
      return call;
    },
  };
  const call = new FunctionCompiler(ir, machine).compile();
  const types = ir.inputs.map((id) => ir.variables[id].type);
  function runOn(inputs: Value[], textures: readonly Image[]): Value[] {
    machine.steps = 0;
    machine.forks = 0;
    return call(inputs, textures);
  }
  return {
    runOn,
    run: (inputs, textures) =>
      runOn(
        types.map((type, i) => domain.exactly(inputs[i], type)),
        textures,
      ),
    get steps() {
      return machine.steps;
    },
    get forks() {
      return machine.forks;
    },
  };
}

/** Turns one function into closures, which is quick to run and needs no `eval`. */
class FunctionCompiler<Value> {
  private readonly domain: Domain<Value, unknown>;
  private readonly initialSlots: Value[];
  private readonly arrayStarts: number[] = [];

  constructor(
    private readonly ir: IrFunction,
    private readonly machine: Machine<Value>,
  ) {
    const { domain } = machine;
    this.domain = domain;
    this.initialSlots = ir.variables.map(({ type }) => domain.anything(type));
    for (const { type, values } of ir.arrays) {
      this.arrayStarts.push(this.initialSlots.length);
      leavesOf(type).forEach(({ scalar }, i) => {
        this.initialSlots.push(values ? domain.exactly(values[i], scalar) : domain.anything(scalar));
      });
    }
    this.arrayStarts.push(this.initialSlots.length);
  }

  compile(): Call<Value> {
    const { ir, initialSlots } = this;
    const body = this.sequence(ir.body);
    return (inputs, textures) => {
      const frame: Frame<Value> = { slots: initialSlots.slice(), waiting: [], returned: undefined, textures };
      for (let i = 0; i < inputs.length; i++) frame.slots[ir.inputs[i]] = inputs[i];
      body(frame);
      if (!frame.returned) throw new Error(`The IR of ${ir.name} ends without a return.`);
      return frame.returned;
    };
  }

  private joinAll(earlier: Value[] | undefined, values: Value[]): Value[] {
    return earlier?.map((value, i) => (value === values[i] ? value : this.domain.join(value, values[i]))) ?? values;
  }

  /** Puts a path that has stopped or left aside, so that another can run. Gives its state if it goes on. */
  private park(frame: Frame<Value>, exit: Exit): Value[] | undefined {
    if (exit >= 0) frame.waiting[exit] = this.joinAll(frame.waiting[exit], frame.slots);
    return exit === GOES_ON ? frame.slots : undefined;
  }

  /** Joins the running path with one that was put aside and goes on from here. */
  private resume(frame: Frame<Value>, exit: Exit, other: Value[] | undefined): Exit {
    if (!other) return exit;
    frame.slots = this.joinAll(this.park(frame, exit), other);
    return GOES_ON;
  }

  private sequence(statements: Statement[]): Execute<Value> {
    const { machine } = this;
    const steps = statements.map((statement) => this.statement(statement));
    return (frame) => {
      // The extra step makes an empty loop count.
      machine.steps += steps.length + 1;
      if (machine.steps > machine.maxSteps) throw new LimitError('a loop may never end');
      for (const step of steps) {
        const exit = step(frame);
        if (exit !== GOES_ON) return exit;
      }
      return GOES_ON;
    };
  }

  private statement(statement: Statement): Execute<Value> {
    switch (statement.kind) {
      case 'assign': {
        const { target } = statement;
        const value = this.expression(statement.value);
        return (frame) => {
          frame.slots[target] = value(frame);
          return GOES_ON;
        };
      }
      case 'store': {
        const slots = this.slotsOf(statement.array, statement.index);
        const evaluate = this.expression(statement.value);
        return (frame) => {
          const [first, last] = slots(frame);
          const value = evaluate(frame);
          if (first === last) frame.slots[first] = value;
          else for (let i = first; i <= last; i++) frame.slots[i] = this.domain.join(frame.slots[i], value);
          return GOES_ON;
        };
      }
      case 'if':
        return this.branch(statement);
      case 'block':
      case 'loop': {
        const { label } = statement;
        const body = statement.kind === 'loop' ? this.loop(statement) : this.sequence(statement.body);
        return (frame) => {
          const exit = body(frame);
          const left = frame.waiting[label];
          if (left) frame.waiting[label] = undefined;
          return this.resume(frame, exit === label ? GOES_ON : exit, left);
        };
      }
      case 'break':
        return () => statement.label;
      case 'call': {
        const call = this.machine.callee(statement.callee);
        const inputs = statement.inputs.map((input) => this.expression(input));
        return (frame) => {
          const textures = statement.samplers.map((sampler) => frame.textures[sampler]);
          const outputs = call(evaluateAll(inputs, frame), textures);
          for (let i = 0; i < outputs.length; i++) frame.slots[statement.targets[i]] = outputs[i];
          return GOES_ON;
        };
      }
      case 'return': {
        const values = statement.values.map((value) => this.expression(value));
        return (frame) => {
          frame.returned = this.joinAll(frame.returned, evaluateAll(values, frame));
          return ENDED;
        };
      }
    }
  }

  private loop({ body, origin }: Extract<Statement, { kind: 'loop' }>): Execute<Value> {
    const { machine } = this;
    const trip = this.sequence(body);
    return (frame) => {
      const stepsBefore = machine.steps;
      try {
        let exit = GOES_ON;
        while (exit === GOES_ON) exit = trip(frame);
        return exit;
      } catch (error) {
        // A short loop inside an endless one may be the one that is running.
        const isLong = machine.steps - stepsBefore > machine.steps / 2;
        if (error instanceof LimitError && isLong) error.place ??= origin?.place;
        throw error;
      }
    };
  }

  private branch(statement: Extract<Statement, { kind: 'if' }>): Execute<Value> {
    const { domain, machine } = this;
    const condition = this.expression(statement.condition);
    const whenTrue = this.sequence(statement.whenTrue);
    const whenFalse = this.sequence(statement.whenFalse);
    const assume = this.assumption(statement.condition);
    return (frame) => {
      const { low, high } = domain.span(condition(frame));
      if (low === high) return low ? whenTrue(frame) : whenFalse(frame);
      if (++machine.forks > MAX_FORKS) throw new LimitError('too many branches or turns of a loop may go either way');
      const [slotsIfTrue, slotsIfFalse] = [assume(frame, true), assume(frame, false)];
      frame.slots = slotsIfTrue;
      const afterTrue = this.park(frame, whenTrue(frame));
      frame.slots = slotsIfFalse;
      return this.resume(frame, whenFalse(frame), afterTrue);
    };
  }

  /** Gives a copy of the slots, as they are where a condition that may go either way holds, or does not. */
  private assumption(condition: Expression): (frame: Frame<Value>, holds: boolean) => Value[] {
    const { limit: apply } = this.domain;
    if (!apply) return (frame) => frame.slots.slice();
    const limits = [false, true].map((holds) =>
      limitsOf(condition, holds).map((limit) => ({ limit, other: this.expression(limit.value) })),
    );
    return (frame, holds) => {
      const slots = frame.slots.slice();
      for (const { limit, other } of limits[Number(holds)]) {
        slots[limit.variable] = apply(slots[limit.variable], limit, other(frame));
      }
      return slots;
    };
  }

  /** The first and the last slot that an index may name. */
  private slotsOf(array: number, indexExpression: Expression): (frame: Frame<Value>) => [number, number] {
    const [start, end] = this.arrayStarts.slice(array);
    const index = this.expression(indexExpression);
    const slot = (offset: number): number => Math.min(start + Math.max(offset, 0), end - 1);
    return (frame) => {
      const { low, high } = this.domain.span(index(frame));
      return [slot(low), slot(high)];
    };
  }

  private expression(expression: Expression | Sample): Evaluate<Value> {
    const { domain } = this;
    const { type } = expression;
    switch (expression.kind) {
      case 'constant': {
        const value = domain.exactly(expression.value, type);
        return () => value;
      }
      case 'undefined':
        return () => domain.anything(type, expression.origin);
      case 'variable': {
        const { id } = expression;
        return (frame) => frame.slots[id];
      }
      case 'element': {
        const slots = this.slotsOf(expression.array, expression.index);
        return (frame) => {
          const [first, last] = slots(frame);
          let value = frame.slots[first];
          for (let i = first + 1; i <= last; i++) value = domain.join(value, frame.slots[i]);
          return value;
        };
      }
      case 'operation':
        return this.operation(expression);
      case 'texel':
      case 'sample':
      case 'textureSize': {
        const operands = expression.operands.map((operand) => this.expression(operand));
        return (frame) => domain.read(expression, frame.textures[expression.sampler], evaluateAll(operands, frame));
      }
    }
  }

  private operation(node: OperationNode): Evaluate<Value> {
    const { name, operands } = node;
    const { domain } = this;
    const [a, b, c] = operands.map((operand) => this.expression(operand));
    if (name === 'select') {
      const assume = this.assumption(operands[0]);
      return (frame) => {
        const { low, high } = domain.span(a(frame));
        if (low === high) return low ? b(frame) : c(frame);
        const where = (holds: boolean): Frame<Value> =>
          domain.limit ? { ...frame, slots: assume(frame, holds) } : frame;
        return domain.join(b(where(true)), c(where(false)));
      };
    }
    const apply = domain.operation(node);
    if (operands.length === 2) return (frame) => apply(a(frame), b(frame));
    const absent = domain.exactly(0, operands[0].type);
    return (frame) => apply(a(frame), absent);
  }
}

function evaluateAll<Value>(expressions: Evaluate<Value>[], frame: Frame<Value>): Value[] {
  return expressions.map((expression) => expression(frame));
}
