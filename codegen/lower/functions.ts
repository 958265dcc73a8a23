import type { FunctionSymbol, VariableSymbol } from '../check/tree.js';
import { Builder, leafVariables, TEMPORARY } from '../ir/builder.js';
import { removeDeadCode } from '../ir/deadCode.js';
import { constant, constantValue } from '../ir/fold.js';
import type { Expression, IrFunction, Statement } from '../ir/nodes.js';
import { simplify } from '../ir/simplify.js';
import { outputsOf } from '../ir/types.js';
import { ExpressionLowering, type Surroundings } from './expressions.js';
import { allocate, clear, inConstants, inScalars, kindsOf, type Location, readAll, writeAll } from './locations.js';
import { lowerStatements } from './statements.js';

export interface LoweringOptions {
  /** Inline every call and unroll counted loops. That suits small, hot functions; it is not linear in size. */
  flatten: boolean;
  nameOf(symbol: FunctionSymbol): string;
}

class FunctionLowering implements Surroundings {
  readonly builder = new Builder();
  /** Computes the globals that the function reads. */
  readonly prologue: Statement[] = [];
  private readonly expressions = new ExpressionLowering(this.builder, this);
  /** One map serves inlined bodies too, since no function is ever inside itself. */
  private readonly locations = new Map<VariableSymbol, Location>();

  constructor(private readonly options: LoweringOptions) {}

  locate(symbol: VariableSymbol): Location {
    if (!this.locations.has(symbol)) {
      const { name, type, exactValue } = symbol;
      if (exactValue) this.locations.set(symbol, inConstants(this.builder, name, type, exactValue));
      else this.computeGlobal(symbol);
    }
    return this.locations.get(symbol) as Location;
  }

  call(callee: FunctionSymbol, args: Expression[][]): Expression[] {
    const { builder } = this;
    const kinds = outputsOf(callee.signature).flatMap(({ type }) => kindsOf(type));
    const outputs = kinds.map((type) => builder.variable({ name: TEMPORARY, type }));
    if (this.options.flatten) {
      const label = builder.label();
      const body = builder.collect(() =>
        this.body(callee, args, (values) => {
          writeAll(builder, inScalars(builder, outputs), values);
          builder.emit({ kind: 'break', label });
        }),
      );
      builder.emit({ kind: 'block', label, body });
      return outputs;
    }
    const isSampler = (i: number): boolean => callee.signature.parameters[i].type.kind === 'sampler';
    builder.emit({
      kind: 'call',
      callee: this.options.nameOf(callee),
      inputs: args.filter((_, i) => !isSampler(i)).flat(),
      samplers: args.filter((_, i) => isSampler(i)).map(([place]) => constantValue(place) ?? 0),
      targets: outputs.map(({ id }) => id),
    });
    return outputs;
  }

  /** Lowers a function's body. `finish` ends a path, and gets the scalars of all its outputs. */
  body(symbol: FunctionSymbol, args: Expression[][], finish: (outputs: Expression[]) => void): void {
    const { builder, expressions, locations } = this;
    const { signature, definition } = symbol;
    if (!definition) throw new Error(`${symbol.at.text} has no twin`);
    for (const [i, parameter] of definition.parameters.entries()) {
      const { name, type } = parameter;
      const location = type.kind === 'sampler' ? inScalars(builder, args[i]) : allocate(builder, name, type);
      locations.set(parameter, location);
      if (signature.parameters[i].direction === 'out') clear(builder, location, type);
      else if (type.kind !== 'sampler') writeAll(builder, location, args[i]);
    }
    const written = definition.parameters.filter((_, i) => signature.parameters[i].direction !== 'in');
    const leave = (result: Expression[]): void =>
      finish([...result, ...written.flatMap((parameter) => readAll(this.locate(parameter), parameter.type))]);
    lowerStatements(definition.body, { builder, expressions, locations, unrolls: this.options.flatten, leave });
    leave(kindsOf(signature.returns).map((type) => ({ kind: 'undefined', type })));
  }

  /** With the globals that it needs, found without recursion, as a chain of them may be long. */
  private computeGlobal(symbol: VariableSymbol): void {
    const { builder, locations } = this;
    const missing = new Set([symbol]);
    for (const { global } of missing) {
      for (const needed of global?.needs ?? []) if (!locations.has(needed)) missing.add(needed);
    }
    const inOrder = [...missing].sort((a, b) => (a.global?.order ?? 0) - (b.global?.order ?? 0));
    const statements = builder.collect(() => {
      for (const global of inOrder) {
        if (!global.global) throw new Error(`${global.name} was read before its declaration`);
        const location = allocate(builder, global.name, global.type);
        writeAll(builder, location, this.expressions.scalars(global.global.initializer));
        locations.set(global, location);
      }
    });
    for (const statement of statements) this.prologue.push(statement);
  }
}

/** Each round can uncover work for the next: a constant index frees an array, whose copies then propagate. */
const TIDYING_ROUNDS = 3;

export function lowerFunction(symbol: FunctionSymbol, options: LoweringOptions): IrFunction {
  const lowering = new FunctionLowering(options);
  const { builder } = lowering;
  const { signature } = symbol;
  const inputs: number[] = [];
  let samplers = 0;
  const args = signature.parameters.map(({ name, type, direction }): Expression[] => {
    if (type.kind === 'sampler') return [constant('int', samplers++)];
    const scalars = direction === 'out' ? [] : leafVariables(name, type).map((leaf) => builder.variable(leaf));
    for (const { id } of scalars) inputs.push(id);
    return scalars;
  });
  lowering.body(symbol, args, (values) => builder.emit({ kind: 'return', values }));

  const { variables, arrays, statements } = builder;
  const body = [...lowering.prologue, ...statements];
  const ir: IrFunction = { name: options.nameOf(symbol), signature, variables, arrays, inputs, body };
  for (let round = 0; round < TIDYING_ROUNDS; round++) {
    simplify(ir);
    removeDeadCode(ir);
  }
  return ir;
}
