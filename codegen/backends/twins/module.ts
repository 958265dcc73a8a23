import type { VariableSymbol } from '../../check/tree.js';
import type { IrFunction, ScalarArray } from '../../ir/nodes.js';
import type { CompiledFunction } from '../../ir/program.js';
import { leavesOf, scalarCount, type Type } from '../../ir/types.js';
import { Names, RESERVED_WORDS } from '../names.js';
import { numberCode } from './expressions.js';
import { runtimeNames } from './runtime.js';
import { boxed, isPassedByValue, isSampler, newValueCode, type Precision } from './shapes.js';
import { readerOf } from './uniforms.js';

/** More for a module to hold. `code` goes at its top level, and each of `bound` into the result of `withUniforms`. */
export interface Extension {
  code: string;
  /** The code of each is an expression that sees `values`, and the twins as the fields of `bound`. */
  bound: { name: string; code: string }[];
}

export interface TwinOptions {
  /** 32 rounds every step as a GPU does; 64 computes in doubles. */
  precision: Precision;
  language: 'ts' | 'js';
  /** For the library's own twins, which stay small: a sampler is a plain Texture, and is only fetched from. */
  plainTextures?: boolean;
  extend?(module: TwinModule): Extension;
}

const GLOBALS =
  `fround Math Object Number String Array ArrayBuffer DataView Reflect Error TypeError Map Float32Array Float64Array
  Int32Array Uint32Array Uint16Array Uint8Array Uint8ClampedArray Out T`.split(/\s+/);

/** What the functions of one module share: their names, and the room that saves them from allocating. */
export class TwinModule {
  readonly names: Names;
  /** Declarations that the twins need, each made when it was first asked for. */
  readonly storage: string[] = [];
  /** Whether it exports `withUniforms`. A library of pure functions has no use for it. */
  readonly hasState: boolean;
  /** Whether `dFdx`, `dFdy` or `fwidth` is among its statements. */
  readonly takesDerivatives: boolean;
  /** How many functions were flattened to look for work that depends only on uniforms. */
  flattenings = 0;
  private readonly identifiers = new Map<string, string>();
  private readonly functions = new Map<string, CompiledFunction>();
  private readonly variables = new Map<string, VariableSymbol>();
  private readonly stored = new Map<unknown, string>();

  constructor(
    functions: CompiledFunction[],
    readonly options: TwinOptions,
  ) {
    const samples = ({ signature }: CompiledFunction): boolean =>
      !options.plainTextures && signature.parameters.some(isSampler);
    this.hasState =
      options.extend !== undefined ||
      functions.some((compiled) => compiled.symbol.state.size > 0 || compiled.needsFragment || samples(compiled));
    this.takesDerivatives = functions.some(({ symbol }) => symbol.takesDerivatives);
    const forState = this.hasState ? ['values', 'bound', 'Uniforms'] : [];
    this.names = new Names(new Set([...RESERVED_WORDS, ...GLOBALS, ...runtimeNames(), ...forState, 'then']));
    for (const compiled of functions) {
      for (const wanted of [compiled.glslName, compiled.name]) {
        if (!this.identifiers.has(wanted)) this.identifiers.set(wanted, this.names.claim(wanted));
      }
      this.functions.set(compiled.name, compiled);
      for (const symbol of compiled.symbol.uses) if (symbol.storage) this.variables.set(symbol.name, symbol);
    }
  }

  identifier(name: string): string {
    return this.identifiers.get(name) ?? name;
  }

  callee(name: string): CompiledFunction {
    const compiled = this.functions.get(name);
    if (!compiled) throw new Error(`${name} is called, and is not among the functions to emit`);
    return compiled;
  }

  /**
   * Whether its statements are in a function apart from the one that users call. That one reads the uniforms and starts
   * the globals, once for each call. Scalars then pass through arrays, since JavaScript may allocate to pass a float.
   */
  hasBodyApart({ symbol, signature, isCalled }: CompiledFunction): boolean {
    const passesScalars =
      signature.returns.kind === 'scalar' ||
      signature.parameters.some((parameter) => isSampler(parameter) || isPassedByValue(parameter));
    return symbol.state.size > 0 || symbol.at.text === 'main' || (isCalled && passesScalars);
  }

  /** The function that holds its statements. */
  bodyOf(compiled: CompiledFunction): string {
    const { name } = compiled;
    return this.hasBodyApart(compiled) ? this.declare(compiled, `${name}$body`, () => '') : this.identifier(name);
  }

  /** Text that only TypeScript gets. */
  typed(text: string): string {
    return this.options.language === 'ts' ? text : '';
  }

  /** Where callers put one argument or the result of a function. GLSL has no recursion, so one place will do. */
  room(callee: string, name: string, type: Type): string {
    return this.store(`${callee} ${name}`, `${callee}$${name}`, () => {
      if (type.kind === 'sampler') return `/* @__PURE__ */ newSampler('${type.name}')`;
      return type.kind === 'scalar' ? `/* @__PURE__ */ ${newValueCode(boxed(type), 64)}` : newValueCode(type, 'room');
    });
  }

  /** The scalars of a uniform, an input, an output or a global, or else its sampler. */
  state(name: string): string {
    const { type } = this.variable(name);
    return this.store(`state ${name}`, `${name}$`, () =>
      type.kind === 'sampler'
        ? `/* @__PURE__ */ newSampler('${type.name}')`
        : `/* @__PURE__ */ new Float64Array(${scalarCount(type)})`,
    );
  }

  variable(name: string): VariableSymbol {
    return this.variables.get(name) as VariableSymbol;
  }

  /** Statements that read a function's uniforms from `values`, and the arrays that then hold those that are no samplers. */
  flatUniforms({ symbol }: CompiledFunction): { load: string[]; arrays: string[] } {
    const uniforms = [...symbol.state.keys()].filter(({ storage }) => storage === 'uniform');
    return {
      load: uniforms.map((uniform) => `${readerOf(uniform, this, 'whole')}(values);`),
      arrays: uniforms.filter((uniform) => !isSampler(uniform)).map(({ name }) => this.state(name)),
    };
  }

  array(ir: IrFunction, array: ScalarArray): string {
    const { name, type, values, storage } = array;
    if (storage) return this.state(name);
    if (!values) {
      return this.store(array, `${ir.name}$${name}`, () => `/* @__PURE__ */ new Float64Array(${scalarCount(type)})`);
    }
    return this.store(values, `$${name}`, () => {
      const numbers = leavesOf(type).map(({ scalar }, i) => numberCode(values[i], scalar, this.options.precision));
      return `[${numbers.join(', ')}]`;
    });
  }

  /** Names a declaration, and writes it the first time. The `$` in these names keeps locals from shadowing them. */
  declare(key: unknown, wanted: string, code: (name: string) => string): string {
    let name = this.stored.get(key);
    if (!name) {
      name = this.names.claim(wanted.replace(/[^\w$]+/g, '_').replace(/_\$/, '$'));
      this.stored.set(key, name);
      const text = code(name);
      if (text) this.storage.push(text);
    }
    return name;
  }

  private store(key: unknown, wanted: string, value: () => string): string {
    return this.declare(key, wanted, (name) => `const ${name} = ${value()};`);
  }
}
