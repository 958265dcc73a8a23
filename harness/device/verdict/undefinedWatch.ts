import { type Domain, type Interpreter, interpret } from '../../../codegen/backends/bounds/interpreter.js';
import { TWIN_ARITHMETIC } from '../../../codegen/backends/bounds/twinArithmetic.js';
import { causeOf, undefinedFor } from '../../../codegen/backends/bounds/undefined.js';
import type { Texture } from '../../../codegen/backends/runtime/textures.js';
import type { IrFunction, Origin } from '../../../codegen/ir/nodes.js';
import { visitReads, visitStatements } from '../../../codegen/ir/walk.js';

/** An operation that was given operands for which GLSL defines no result. */
export interface Reached {
  operation: string;
  cause: string;
  place: string;
}

/** A number, or the variable that has none yet. Copying such a variable is harmless; using it is not. */
type Value = number | Origin;

function hasOrigins(ir: IrFunction, callees: readonly IrFunction[], seen = new Set<string>()): boolean {
  let found = false;
  seen.add(ir.name);
  visitStatements(ir.body, (statement) => {
    visitReads(statement, (node) => {
      found ||= 'origin' in node && node.origin !== undefined;
    });
    if (statement.kind !== 'call' || seen.has(statement.callee)) return;
    found ||= callees.some((callee) => callee.name === statement.callee && hasOrigins(callee, callees, seen));
  });
  return found;
}

/** Finds the undefined operations that a call reaches on the CPU. What a device makes of them is beside the point. */
export class UndefinedWatch {
  private readonly interpreter: Interpreter<Value> | undefined;
  private reached: Reached[] = [];

  constructor(ir: IrFunction, callees: readonly IrFunction[]) {
    if (hasOrigins(ir, callees)) this.interpreter = interpret(ir, callees, this.domain());
  }

  /** The call must end. */
  run(inputs: ArrayLike<number>, textures: readonly Texture[]): Reached[] {
    this.reached = [];
    for (const output of this.interpreter?.run(inputs, textures) ?? []) this.use(output);
    return this.reached;
  }

  private note(origin: Origin, cause = causeOf(origin)): void {
    const { what: operation, place } = origin;
    const isKnown = this.reached.some((known) => known.place === place && known.operation === operation);
    if (!isKnown) this.reached.push({ operation, cause, place });
  }

  private use(value: Value): number {
    if (typeof value === 'number') return value;
    this.note(value);
    return 0;
  }

  private domain(): Domain<Value> {
    return {
      exactly: TWIN_ARITHMETIC.exactly,
      anything: (_, origin) => {
        if (origin?.unwritten) return origin;
        if (origin) this.note(origin);
        return 0;
      },
      operation: (node) => {
        const { name, operands, origin } = node;
        const apply = TWIN_ARITHMETIC.operation(node);
        if (name === 'either') return (a) => a;
        if (!origin) return (a, b) => apply(this.use(a), this.use(b));
        const whyUndefined = undefinedFor(name, operands[0].type);
        return (first, second) => {
          const [a, b] = [this.use(first), this.use(second)];
          const result = apply(a, b);
          const cause = whyUndefined?.({ low: a, high: a }, { low: b, high: b });
          if (cause) this.note(origin, cause);
          // An index is clamped to its array.
          else if (origin.what === '[]' && result !== a) this.note(origin);
          return result;
        };
      },
      read: (node, texture, operands) => {
        const values = operands.map((operand) => this.use(operand));
        const isMissing = values[0] < 0 || values[0] >= texture.levels.length;
        if (node.kind === 'textureSize' && node.origin && isMissing) this.note(node.origin);
        return TWIN_ARITHMETIC.read(node, texture, values);
      },
      span: (value) => TWIN_ARITHMETIC.span(this.use(value)),
      join: (a) => a,
    };
  }
}
