import type { Token } from '../front/lexer.js';
import type { TopLevel } from '../front/syntax.js';
import type { StructType } from '../ir/types.js';
import { GlslError } from '../source/errors.js';
import { formatCount, limits } from '../source/limits.js';
import type { FunctionSymbol, VariableSymbol } from './tree.js';

export type Binding =
  | VariableSymbol
  | { kind: 'struct'; type: StructType }
  | { kind: 'functions'; overloads: Map<string, FunctionSymbol> }
  /** State outside the function, such as a uniform: legal GLSL, but whatever uses it has no twin. */
  | { kind: 'state'; reason: string };

/** Stops the check of a function that is legal GLSL and cannot have a twin. */
export class NoTwin {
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
  nextGlobal = 0;
  scalarSteps = 0;
  private current: TopLevel | undefined;
  private readonly scopes: Map<string, Binding>[] = [new Map()];
  private readonly declaredBy = new Map<Binding, TopLevel>();

  enter(declaration: TopLevel): void {
    this.current = declaration;
    this.function = undefined;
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

  /** A function computes each global that it reads, and those that it needs, unless their values are exact. */
  readGlobal(at: Token, symbol: VariableSymbol): void {
    const pending = [symbol];
    for (const next of pending) {
      if (next.exactValue || !next.global || this.globalsRead.has(next)) continue;
      this.globalsRead.add(next);
      if (!this.function) continue;
      this.spend(at, next.global.steps);
      for (const needed of next.global.needs) pending.push(needed);
    }
  }

  undeclared(name: Token, message: string): GlslError | NoTwin {
    if (name.text.startsWith('gl_')) {
      return new NoTwin(name, `${name.text} exists only on the GPU. Pass it in as an argument`);
    }
    // Engines put their own declarations in front of a shader, and main has no twin anyway.
    return this.function?.at.text === 'main' ? new NoTwin(name, message) : new GlslError(name, message);
  }
}
