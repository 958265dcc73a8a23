import type { Dialect } from '../front/dialect.js';
import { adviceOnName } from '../front/hosts.js';
import type { Token } from '../front/lexer.js';
import type { SyntaxType, TopLevel } from '../front/syntax.js';
import type { Declaration } from '../ir/program.js';
import type { PrecisionQualifier, StructType, Type } from '../ir/types.js';
import { GlslError, type Position } from '../source/errors.js';
import { formatCount, limits } from '../source/limits.js';
import type { FunctionSymbol, VariableSymbol } from './tree.js';

export type Binding =
  | VariableSymbol
  | { kind: 'struct'; type: StructType }
  | { kind: 'functions'; overloads: Map<string, FunctionSymbol> }
  /** A variable whose declaration could not be checked. */
  | { kind: 'unchecked'; reason: string };

/**
 * Stops the check of one statement or declaration, which uses a name that an engine or an extension may supply.
 * What depends on it has no twin, and the rest of the file is still checked.
 */
export class Unchecked {
  constructor(
    readonly at: Token,
    readonly reason: string,
  ) {}
}

/** The scopes, and what is known about the declaration being checked. */
export class Context {
  /** For each top-level declaration, the others that it needs. */
  readonly needs = new Map<TopLevel, Set<TopLevel>>();
  /** The globals with no exact value that were read since it was last replaced. */
  globalsRead = new Set<VariableSymbol>();
  readonly constants: VariableSymbol[] = [];
  function: FunctionSymbol | undefined;
  /** Whether an undeclared name is left unchecked here, and is no error. */
  allowsUndeclared = false;
  /** The `gl_` variables, and the samplers inside arrays and structs, by name. Each is made at its first use. */
  readonly implicit = new Map<string, VariableSymbol>();
  /** Every variable outside the functions, in order. */
  readonly globals: VariableSymbol[] = [];
  readonly declarations: Omit<Declaration, 'place'>[] = [];
  readonly hasFragmentMain: boolean;
  scalarSteps = 0;
  private current: TopLevel | undefined;
  private readonly scopes: Map<string, Binding>[] = [new Map()];
  private readonly declaredBy = new Map<Binding, TopLevel>();

  /** @param raised The names of the declarations that are to be `highp`, whatever they say. */
  constructor(
    readonly unit: readonly TopLevel[],
    readonly dialect: Dialect,
    private readonly raised: ReadonlySet<Position>,
  ) {
    const isMain = ({ declaration }: TopLevel): boolean =>
      declaration.kind === 'function' && declaration.at.text === 'main';
    this.hasFragmentMain = dialect.stage === 'fragment' && unit.some(isMain);
  }

  /** Records a declaration, and gives its precision. */
  precisionOf(
    at: Token,
    kind: Declaration['kind'],
    type: Type,
    written: Pick<SyntaxType, 'precision'>,
  ): PrecisionQualifier | undefined {
    const precision = written.precision && (this.raised.has(at) ? 'highp' : written.precision);
    if (precision) this.declarations.push({ name: at.text, kind, type, precision, at });
    return precision;
  }

  enter(declaration: TopLevel): void {
    this.current = declaration;
    this.function = undefined;
    this.allowsUndeclared = false;
    this.globalsRead = new Set();
    this.needs.set(declaration, new Set());
  }

  need(declaration: TopLevel | undefined): void {
    if (this.current && declaration) this.needs.get(this.current)?.add(declaration);
  }

  inScope<T>(check: () => T): T {
    this.scopes.push(new Map());
    try {
      return check();
    } finally {
      this.scopes.pop();
    }
  }

  declare(name: Token, binding: Binding): void {
    const scope = this.scopes[this.scopes.length - 1];
    if (scope.has(name.text)) throw new GlslError(name, `${name.text} is already declared in this scope`);
    scope.set(name.text, binding);
    const isGlobal = this.scopes.length === 1;
    if (isGlobal && this.current && binding.kind !== 'functions') this.declaredBy.set(binding, this.current);
  }

  find(name: string): Binding | undefined {
    const binding = this.scopes.findLast((scope) => scope.has(name))?.get(name);
    if (binding) this.need(this.declaredBy.get(binding));
    return binding;
  }

  /** Counts towards the size of the IR, so that a program too large is refused before any of it is made. */
  spend(at: Token, steps: number): void {
    this.scalarSteps += steps;
    if (this.scalarSteps > limits.scalarSteps) {
      const limit = formatCount(limits.scalarSteps);
      throw new GlslError(at, `the code passes the limit of ${limit} scalar steps here. Split it up`);
    }
  }

  /** Records a variable outside the functions. */
  addGlobal(symbol: VariableSymbol, declared: Omit<NonNullable<VariableSymbol['declared']>, 'order'>): VariableSymbol {
    symbol.isVarying = symbol.storage === 'input' && this.dialect.stage === 'fragment';
    symbol.declared = { ...declared, order: this.globals.push(symbol) };
    return symbol;
  }

  /** A function computes each global that it reads, and those that it needs, unless their values are exact. */
  readGlobal(at: Token, symbol: VariableSymbol): void {
    const pending = [symbol];
    for (const next of pending) {
      if (next.exactValue || this.globalsRead.has(next)) continue;
      this.globalsRead.add(next);
      if (!this.function || !next.global) continue;
      this.spend(at, next.global.steps);
      for (const needed of next.global.needs) pending.push(needed);
    }
  }

  /** Takes the twin from the function being checked, for something that is legal GLSL. */
  refuseTwin(at: Token, reason: string): void {
    if (!this.function) throw new Unchecked(at, reason);
    this.function.obstacle ??= { at, reason };
  }

  /** Notes the use of something that only a fragment shader has. Gives the function that uses it, if it may. */
  requireFragment(at: Token, what: string): FunctionSymbol | undefined {
    if (this.dialect.stage === 'vertex') {
      this.refuseTwin(
        at,
        `${what} works only in a fragment shader, which this file is not known to be. Name it .frag if it is`,
      );
      return undefined;
    }
    if (this.function) this.function.fragmentOnly ??= { at, reason: `it uses ${what}` };
    return this.function;
  }

  undeclared(name: Token, message: string): GlslError | Unchecked {
    if (name.text.startsWith('gl_'))
      return new Unchecked(name, `${name.text} exists only on the GPU. Pass it in as an argument`);
    const reason = message + adviceOnName(name.text);
    return this.allowsUndeclared ? new Unchecked(name, reason) : new GlslError(name, reason);
  }

  /** Runs `check`. If it has to stop, the names that it would have declared are marked as unchecked. */
  orUnchecked<T>(names: Token[], check: () => T): T | undefined {
    try {
      return check();
    } catch (error) {
      if (!(error instanceof Unchecked)) throw error;
      if (this.function) this.refuseTwin(error.at, error.reason);
      for (const name of names) this.declare(name, { kind: 'unchecked', reason: error.reason });
      return undefined;
    }
  }
}
