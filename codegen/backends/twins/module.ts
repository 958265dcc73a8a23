import type { IrFunction, ScalarArray } from '../../ir/nodes.js';
import type { CompiledFunction } from '../../ir/program.js';
import { leavesOf, type Signature, scalarCount, type Type } from '../../ir/types.js';
import { Names, RESERVED_WORDS } from '../names.js';
import { numberCode } from './expressions.js';
import { runtimeNames } from './runtime.js';
import { newValueCode, type Precision } from './shapes.js';

export interface TwinOptions {
  /** 32 rounds every step as a GPU does; 64 computes in doubles. */
  precision: Precision;
  language: 'ts' | 'js';
}

const GLOBALS = `fround Math Number Array ArrayBuffer DataView Reflect TypeError Float32Array Float64Array Int32Array
  Uint32Array Uint8Array Out T`.split(/\s+/);

/** What the functions of one module share: their names, and the room that saves them from allocating. */
export class TwinModule {
  readonly names = new Names(new Set([...RESERVED_WORDS, ...GLOBALS, ...runtimeNames(), 'then']));
  readonly storage: string[] = [];
  private readonly identifiers = new Map<string, string>();
  private readonly signatures = new Map<string, Signature>();
  private readonly stored = new Map<unknown, string>();

  constructor(
    functions: CompiledFunction[],
    readonly options: TwinOptions,
  ) {
    for (const { name, glslName, signature } of functions) {
      for (const wanted of [glslName, name]) {
        if (!this.identifiers.has(wanted)) this.identifiers.set(wanted, this.names.claim(wanted));
      }
      this.signatures.set(name, signature);
    }
  }

  identifier(name: string): string {
    return this.identifiers.get(name) ?? name;
  }

  signature(name: string): Signature {
    const signature = this.signatures.get(name);
    if (!signature) throw new Error(`${name} is called, and is not among the functions to emit`);
    return signature;
  }

  /** Text that only TypeScript gets. */
  typed(text: string): string {
    return this.options.language === 'ts' ? text : '';
  }

  /** Where callers put one argument or the result of a function. GLSL has no recursion, so one place will do. */
  room(callee: string, name: string, type: Type): string {
    return this.store(`${callee} ${name}`, `${callee}$${name}`, () => newValueCode(type, 'room'));
  }

  array(ir: IrFunction, array: ScalarArray): string {
    const { name, type, values } = array;
    if (!values) {
      return this.store(array, `${ir.name}$${name}`, () => `/* @__PURE__ */ new Float64Array(${scalarCount(type)})`);
    }
    return this.store(values, `$${name}`, () => {
      const numbers = leavesOf(type).map(({ scalar }, i) => numberCode(values[i], scalar, this.options.precision));
      return `[${numbers.join(', ')}]`;
    });
  }

  /** The `$` in these names, which GLSL does not allow, keeps locals from shadowing them. */
  private store(key: unknown, wanted: string, value: () => string): string {
    let name = this.stored.get(key);
    if (!name) {
      name = this.names.claim(wanted);
      this.stored.set(key, name);
      this.storage.push(`const ${name} = ${value()};`);
    }
    return name;
  }
}
