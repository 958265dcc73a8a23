import type { FunctionSymbol, VariableSymbol } from '../check/tree.js';
import type { Stage } from '../front/dialect.js';
import type { Place, Position } from '../source/errors.js';
import type { IrFunction } from './nodes.js';
import type { Parameter, PrecisionQualifier, Signature, Storage, Type } from './types.js';

/** The comment above a function or a variable. */
export interface Header {
  /** Everything before the first tag. */
  description: string;
  /** `@range i 0 7` is `{ name: 'range', text: 'i 0 7' }`. A tag runs to the next one. */
  tags: { name: string; text: string; place: Place }[];
}

/** A uniform, or an input or output of the shader. */
export interface StateVariable {
  parameter: Parameter;
  header: Header;
  place: Place;
}

/** Something that is declared with a precision, written or by default. */
export interface Declaration {
  /** For a result, the function's name. */
  name: string;
  kind: Storage | 'local' | 'parameter' | 'result' | 'field';
  type: Type;
  precision: PrecisionQualifier;
  place: Place;
  /** Its name in the source. */
  at: Position;
}

export interface Warning {
  message: string;
  place: Place;
}

export interface CompiledFunction {
  /** The twin's export and the IR's name: the GLSL name, followed by the parameter types if it is overloaded. */
  name: string;
  glslName: string;
  signature: Signature;
  /** What it and its callees use besides its parameters. In the IR's signature these follow the parameters. */
  state: StateVariable[];
  /** Its checked tree, for back ends that keep the source's shape. */
  symbol: FunctionSymbol;
  header: Header;
  place: Place;
  /** Whether it came from `#include <cullkit/…>` rather than from the user's own files. */
  fromLibrary: boolean;
  /** Made when it is first read, and kept. */
  ir: IrFunction;
  /** All that `ir` calls, directly or not. */
  callees(): IrFunction[];
  /** The IR with every call inlined and counted loops unrolled, unless that takes more statements than given. */
  flattened(mostStatements?: number): IrFunction | undefined;
  /** The IR for its twin, in which state is shared and not passed. It is not kept: a large library would fill memory. */
  twinIr(): IrFunction;
  /** That IR, flattened in the same way. */
  flattenedTwinIr(mostStatements: number): IrFunction | undefined;
  /** Whether the twin of another function calls it. */
  isCalled: boolean;
  /** Whether a device can run it only in a fragment shader. */
  needsFragment: boolean;
  /** The callees that have no twins of their own, since they discard or take derivatives. */
  innerFunctions(): CompiledFunction[];
  /**
   * Preprocessed GLSL that declares the function and all that it needs, and nothing else. If it defines the macro
   * `ck_startsGlobals`, a shader must call `ck_startGlobals()` before the function.
   */
  glsl(): string;
}

export interface Program {
  /** Those that have a twin. Every callee is among them, or among their `innerFunctions`. */
  functions: CompiledFunction[];
  /** Those that cannot have one. */
  skipped: { name: string; reason: string; place: Place }[];
  warnings: Warning[];
  /** Every `const` outside the functions, used or not. */
  constants: VariableSymbol[];
  /** A library of functions counts as a vertex shader, unless it names what only a fragment shader has. */
  stage: Stage;
  version: 100 | 300;
  declarations: Declaration[];
  /** The same program, as if these of its declarations said `highp`. `glsl()` still gives the text as it was written. */
  withHighp(declarations: readonly Declaration[]): Program;
}

export interface CatalogueEntry {
  /** The file's name without `.glsl`. */
  name: string;
  /** Its folder in `glsl/`. */
  group: string;
  /** The files that it includes itself, by name. */
  includes: string[];
  /** Its own text with `highp` added and the includes taken out. */
  body: string;
  /** The published text: its body after those of all that it needs, each inside an include guard. */
  chunk: string;
  /** The function of that name, with every call inlined. A file of constants has none. */
  function?: CompiledFunction;
}

export interface Catalogue {
  /** Every file, each after those that it includes. Names that start with `ck_` are private. */
  entries: CatalogueEntry[];
}
