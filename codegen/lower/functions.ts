import { DISCARDED, PATH } from '../check/implicit.js';
import type { FunctionSymbol, VariableSymbol } from '../check/tree.js';
import { Builder, IN_QUAD, leafVariables, originOf, TEMPORARY, UNNAMED, type VariableRead } from '../ir/builder.js';
import { constant, constantValue } from '../ir/fold.js';
import type { Expression, IrFunction, Statement } from '../ir/nodes.js';
import { leafPrecisions, reduced } from '../ir/precision.js';
import { polish, tidy } from '../ir/tidy.js';
import { outputsOf, type Parameter, type Signature, scalarCount, VOID } from '../ir/types.js';
import { ExpressionLowering, type Surroundings } from './expressions.js';
import {
  allocate,
  clear,
  inConstants,
  inModule,
  inScalars,
  kindsOf,
  type Location,
  readAll,
  writeAll,
} from './locations.js';
import { type Form, hasPrivateState, isPrivate, parameterFor, passedState, stateNamed } from './state.js';
import { lowerStatements } from './statements.js';

export interface LoweringOptions {
  /** Inline every call and unroll counted loops. That suits small, hot functions; it is not linear in size. */
  flatten: boolean;
  form: Form;
  nameOf(symbol: FunctionSymbol): string;
  /** Whether the shader takes derivatives. A discarded pixel then runs on, as its neighbours may need its values. */
  hasQuads?: boolean;
  /** Throws TooLarge past this many statements and scalars of state passed to callees. */
  mostSteps?: number;
}

function irName(symbol: FunctionSymbol, form: Form, { nameOf }: LoweringOptions): string {
  return nameOf(symbol) + (form === 'callee' && hasPrivateState(symbol) ? '$body' : '');
}

class FunctionLowering implements Surroundings {
  readonly builder: Builder;
  /** Computes the globals that the function reads. */
  private readonly prologue: Statement[] = [];
  private readonly expressions: ExpressionLowering;
  /** One map serves inlined bodies too, since no function is ever inside itself. */
  private readonly locations = new Map<VariableSymbol, Location>();
  private readonly parameters: Parameter[] = [];
  private readonly inputs: number[] = [];
  private samplers = 0;
  /** Set if the function may discard: the flag that says so, and what the function then returns. */
  private discarding: { flag: Location; values: Expression[] } | undefined;

  constructor(private readonly options: LoweringOptions) {
    this.builder = new Builder(options.form === 'twin' ? 'twin' : 'traced');
    this.expressions = new ExpressionLowering(this.builder, this);
    this.builder.room = options.mostSteps ?? Infinity;
  }

  /** Adds a parameter to the IR, and gives the scalars that it starts with. */
  addParameter(parameter: Parameter): Expression[] {
    const { name, type, direction } = parameter;
    this.parameters.push(parameter);
    if (type.kind === 'sampler') return [constant('int', this.samplers++)];
    const scalars = direction === 'out' ? [] : leafVariables(name, type).map((leaf) => this.builder.variable(leaf));
    for (const { id } of scalars) this.inputs.push(id);
    return scalars;
  }

  /** Gives a variable its room and its first value. With no scalars, that is its initializer's or none. */
  start(symbol: VariableSymbol, scalars: Expression[] = []): void {
    const { builder } = this;
    const { name, type, storage, global } = symbol;
    if (type.kind === 'sampler') {
      this.locations.set(symbol, inScalars(builder, scalars));
      return;
    }
    const location =
      storage && this.options.form === 'twin' ? inModule(builder, symbol) : allocate(builder, name, type);
    this.locations.set(symbol, location);
    if (scalars.length > 0) writeAll(builder, location, this.received(symbol, scalars));
    else if (global)
      writeAll(builder, location, this.expressions.scalarsAt(global.initializer, symbol.precision, symbol.at));
    else clear(builder, location, symbol);
  }

  /** A caller's 32-bit values, at the precision that the variable declares. */
  private received(symbol: VariableSymbol, scalars: Expression[]): Expression[] {
    if (this.options.form === 'twin' || isPrivate(symbol)) return scalars;
    const { name, at, type, precision } = symbol;
    const precisions = leafPrecisions(type, reduced(precision));
    return scalars.flatMap((value, i) => this.builder.narrowed([value], 'highp', precisions[i], name, at));
  }

  locate(symbol: VariableSymbol): Location {
    if (!this.locations.has(symbol)) {
      const { name, type, exactValue, storage } = symbol;
      if (exactValue) this.locations.set(symbol, inConstants(this.builder, name, type, exactValue));
      else if (type.kind === 'sampler') this.start(symbol, this.addParameter(parameterFor(symbol, 'in')));
      else if (storage) this.locations.set(symbol, inModule(this.builder, symbol));
      else this.computeGlobal(symbol);
    }
    return this.locations.get(symbol) as Location;
  }

  read(symbol: VariableSymbol): Expression[] {
    const location = this.locate(symbol);
    return symbol.type.kind === 'sampler' ? [location.read(0, 'int')] : readAll(location, symbol.type);
  }

  /** Sets up what a fragment shader's function has besides: the path that led to it, and a way out for `discard`. */
  enter(symbol: FunctionSymbol, returned: Parameter[]): void {
    const [path, flag] = [stateNamed(symbol, PATH), stateNamed(symbol, DISCARDED)];
    if (path) this.builder.path = this.builder.snapshot(this.read(path)[0]);
    if (!flag) return;
    const values = returned.flatMap(({ name, type }) =>
      kindsOf(type).map((kind) => constant(kind, Number(name === DISCARDED))),
    );
    this.discarding = { flag: this.locate(flag), values };
  }

  /** Returns from the whole function if the fragment is discarded. With `mayHelp`, not while its quad may need it. */
  private leaveIfDiscarded(mayHelp: boolean, isKnown = false): void {
    const { builder, discarding, options } = this;
    if (!discarding) return;
    const isDiscarded = isKnown ? constant('bool', 1) : discarding.flag.read(0, 'bool');
    const isAlone = mayHelp && options.hasQuads ? builder.operation('not', IN_QUAD) : constant('bool', 1);
    const whenTrue: Statement[] = [{ kind: 'return', values: discarding.values }];
    builder.emit({ kind: 'if', condition: builder.operation('and', isDiscarded, isAlone), whenTrue, whenFalse: [] });
  }

  /** A discarded pixel runs no loop that may not end: the discard may be what keeps it from running for ever. */
  private stopHelping(): void {
    if (this.options.hasQuads) this.leaveIfDiscarded(false);
  }

  get inlinesCalls(): boolean {
    return this.options.flatten;
  }

  call(callee: FunctionSymbol, args: Expression[][], inPlace: (Location | undefined)[]): Expression[] {
    const { builder, options } = this;
    const copied = callee.signature.parameters.filter((_, i) => !inPlace[i]);
    const outputs = this.roomFor(outputsOf({ ...callee.signature, parameters: copied }), callee);
    if (options.flatten) {
      const label = builder.label();
      const body = builder.collect(() =>
        this.body(callee, args, inPlace, (values) => {
          writeAll(builder, inScalars(builder, outputs), values);
          builder.emit({ kind: 'break', label });
        }),
      );
      builder.emit({ kind: 'block', label, body });
      return outputs;
    }
    const form = options.form === 'twin' ? 'twin' : 'callee';
    if (callee.hasOpenLoop) this.stopHelping();
    const path = builder.path && stateNamed(callee, PATH);
    if (path) this.locate(path).write(0, builder.nextPath());
    const state = passedState(callee, form);
    for (const [{ type }] of state) builder.room -= scalarCount(type);
    const parameters = [...callee.signature.parameters, ...state.map(([, parameter]) => parameter)];
    const all = [...args, ...state.map(([symbol]) => this.read(symbol))];
    const assigned = state.filter(([, { direction }]) => direction === 'inout');
    const results = assigned.map(([, parameter]) => this.roomFor([parameter], callee));
    const isSampler = (i: number): boolean => parameters[i].type.kind === 'sampler';
    builder.emit({
      kind: 'call',
      callee: irName(callee, form, options),
      inputs: all.filter((_, i) => !isSampler(i)).flat(),
      samplers: all.filter((_, i) => isSampler(i)).map(([place]) => constantValue(place) ?? 0),
      targets: [...outputs, ...results.flat()].map(({ id }) => id),
      ...(form === 'twin' && callee.hasEffects ? { assignsState: true } : {}),
    });
    for (const [i, [symbol]] of assigned.entries()) writeAll(builder, this.locate(symbol), results[i]);
    if (this.discarding && stateNamed(callee, DISCARDED)) this.leaveIfDiscarded(true);
    return outputs;
  }

  /**
   * Lowers a function's body. `finish` ends a path, and gets the scalars of all its outputs.
   * @param inPlace As for `call`, if the body is inlined.
   */
  body(
    symbol: FunctionSymbol,
    args: Expression[][],
    inPlace: (Location | undefined)[] | undefined,
    finish: (outputs: Expression[]) => void,
  ): void {
    const { builder, expressions, locations } = this;
    const { at, signature, definition } = symbol;
    if (!definition) throw new Error(`${at.text} has no twin`);
    const first = builder.variables.length;
    for (const [i, parameter] of definition.parameters.entries()) {
      const place = inPlace?.[i];
      if (place) locations.set(parameter, place);
      else this.start(parameter, args[i]);
    }
    // The arguments of an inlined call need their names only if they are read more than once.
    for (const variable of inPlace && this.options.form === 'twin' ? builder.variables.slice(first) : []) {
      Object.assign(variable, { name: TEMPORARY, hint: variable.name });
    }
    const written = definition.parameters.filter((_, i) => signature.parameters[i].direction !== 'in' && !inPlace?.[i]);
    const leave = (result: Expression[]): void =>
      finish([...result, ...written.flatMap((parameter) => this.read(parameter))]);
    const discard = (): void => {
      this.discarding?.flag.write(0, constant('bool', 1));
      this.leaveIfDiscarded(true, true);
    };
    const startOpenTrip = (): void => this.stopHelping();
    const unrolls = this.options.flatten;
    lowerStatements(definition.body, { builder, expressions, locations, unrolls, leave, discard, startOpenTrip });
    const origin = originOf('return', at);
    leave(kindsOf(signature.returns).map((type) => ({ kind: 'undefined', type, origin })));
  }

  finish(name: string, result: Omit<Signature, 'parameters'>): IrFunction {
    const { parameters, inputs } = this;
    const { variables, arrays, statements } = this.builder;
    const body = [...this.prologue, ...statements];
    const ir: IrFunction = { name, signature: { ...result, parameters }, variables, arrays, inputs, body };
    tidy(ir);
    if (this.options.form === 'twin') polish(ir);
    for (const named of [...variables, ...arrays]) if (named.name === TEMPORARY) named.name = UNNAMED;
    return ir;
  }

  private roomFor(outputs: Parameter[], callee: FunctionSymbol): VariableRead[] {
    return outputs
      .flatMap(({ name, type }) => leafVariables(name === 'return' ? callee.at.text.replace(/^ck_/, '') : name, type))
      .map(({ name, type }) => this.builder.variable({ name: TEMPORARY, type, hint: name }));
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
      for (const global of inOrder) this.start(global);
    });
    for (const statement of statements) this.prologue.push(statement);
  }
}

export function lowerFunction(symbol: FunctionSymbol, options: LoweringOptions): IrFunction {
  const lowering = new FunctionLowering(options);
  const { form } = options;
  const args = symbol.signature.parameters.map((parameter) => lowering.addParameter(parameter));
  const state = passedState(symbol, form);
  const passed = new Map(state.map(([variable, parameter]) => [variable, lowering.addParameter(parameter)]));
  for (const variable of form === 'twin' ? [] : symbol.state.keys()) lowering.start(variable, passed.get(variable));
  const results = state.filter(([, { direction }]) => direction !== 'in').map(([variable]) => variable);
  const parameters = [...symbol.signature.parameters, ...state.map(([, parameter]) => parameter)];
  lowering.enter(symbol, outputsOf({ ...symbol.signature, parameters }));
  lowering.body(symbol, args, undefined, (values) =>
    lowering.builder.emit({
      kind: 'return',
      values: [...values, ...results.flatMap((variable) => lowering.read(variable))],
    }),
  );
  return lowering.finish(irName(symbol, form, options), symbol.signature);
}

/** What a twin runs at the start of a call, to give a global the value of its initializer. */
export function lowerInitializer(symbol: VariableSymbol): IrFunction {
  const lowering = new FunctionLowering({ flatten: false, form: 'twin', nameOf: ({ at }) => at.text });
  lowering.start(symbol);
  lowering.builder.emit({ kind: 'return', values: [] });
  return lowering.finish(`${symbol.name}$start`, { returns: VOID });
}
