import { type CheckedUnit, check } from '../check/check.js';
import type { FunctionSymbol } from '../check/tree.js';
import { parseHeader } from '../front/header.js';
import type { IncludeResolver } from '../front/preprocess.js';
import { parseSource, type ReadOptions, readShader, type Shader } from '../front/shader.js';
import type { TopLevel } from '../front/syntax.js';
import { TooLarge } from '../ir/builder.js';
import type { IrFunction } from '../ir/nodes.js';
import type { Program, StateVariable } from '../ir/program.js';
import { typeName } from '../ir/types.js';
import { GlslError, type Position, placeOf, type Source } from '../source/errors.js';
import { formatCount, limits } from '../source/limits.js';
import { type LoweringOptions, lowerFunction } from './functions.js';
import { hasPrivateState, passedState } from './state.js';

export interface CompileOptions {
  resolveInclude?: IncludeResolver;
  /** Inline every call and unroll counted loops. That suits small, hot functions; it is not linear in size. */
  flatten?: boolean;
}

/** An overload is told apart by its parameter types, as in `noise_vec2`. */
function uniqueNames(functions: FunctionSymbol[]): Map<FunctionSymbol, string> {
  const counts = new Map<string, number>();
  for (const { at } of functions) counts.set(at.text, (counts.get(at.text) ?? 0) + 1);
  const names = new Map<FunctionSymbol, string>();
  for (const symbol of functions) {
    let name = symbol.at.text;
    if (counts.get(name) !== 1) {
      const types = symbol.signature.parameters.map(({ type }) => typeName(type).replace(/\[(\d+)\]/, 'x$1'));
      name += `_${types.join('_') || 'void'}`;
      while (counts.has(name)) name += '_';
      counts.set(name, 1);
    }
    names.set(symbol, name);
  }
  return names;
}

/** A declaration and all that it needs, in the order of the source. */
function withNeeds(definition: TopLevel, { needs }: CheckedUnit): TopLevel[] {
  const wanted = new Set([definition]);
  for (const declaration of wanted) for (const needed of needs.get(declaration) ?? []) wanted.add(needed);
  return [...needs.keys()].filter((declaration) => wanted.has(declaration));
}

function stateVariables(symbol: FunctionSymbol): StateVariable[] {
  return passedState(symbol, 'entry').map(([{ at, declared }, parameter]) => {
    const headers = (declared?.comments ?? []).map(parseHeader);
    const header = { description: headers[0]?.description ?? '', tags: headers.flatMap(({ tags }) => tags) };
    return { parameter, header, place: placeOf(at) };
  });
}

/** Gives nothing if the IR would pass `mostSteps`. */
function lowerWithin(symbol: FunctionSymbol, options: LoweringOptions): IrFunction | undefined {
  try {
    return lowerFunction(symbol, options);
  } catch (error) {
    if (error instanceof TooLarge) return undefined;
    throw error;
  }
}

/** Makes each function's IR when it is first wanted, and keeps it. */
function irKeeper(
  options: Omit<LoweringOptions, 'form'>,
): (symbol: FunctionSymbol, form: 'entry' | 'callee') => IrFunction {
  const kept = { entry: new Map<FunctionSymbol, IrFunction>(), callee: new Map<FunctionSymbol, IrFunction>() };
  return (symbol, wanted) => {
    const form = hasPrivateState(symbol) ? wanted : 'entry';
    // The checker counts what a twin costs. This IR passes uniforms and globals to each call, and so can cost more.
    const mostSteps = symbol.state.size > 0 ? limits.scalarSteps : Infinity;
    const ir = kept[form].get(symbol) ?? lowerWithin(symbol, { ...options, form, mostSteps });
    if (!ir) {
      const cause = `${symbol.at.text} passes the limit of ${formatCount(mostSteps)} scalar steps`;
      throw new GlslError(
        symbol.at,
        `${cause}, counting the uniforms and globals that each call in it uses. Split it up`,
      );
    }
    kept[form].set(symbol, ir);
    return ir;
  };
}

/** @param raised The names of the declarations that are to be `highp`, whatever they say. */
export function compileShader(shader: Shader, flatten = false, raised: ReadonlySet<Position> = new Set()): Program {
  const { dialect, textOf } = shader;
  const checked = check(shader.unit, dialect, raised);
  const names = uniqueNames(checked.functions);
  const nameOf = (symbol: FunctionSymbol): string => names.get(symbol) ?? symbol.at.text;
  const irOf = irKeeper({ flatten, nameOf });
  const called = new Set(
    checked.functions.flatMap(({ callees, obstacle }) => (flatten || obstacle ? [] : [...callees.keys()])),
  );
  const program: Program = {
    functions: [],
    skipped: [],
    warnings: checked.warnings,
    constants: checked.constants,
    stage: dialect.stage,
    version: dialect.version,
    get declarations() {
      return checked.declarations.map((declaration) => ({ ...declaration, place: placeOf(declaration.at) }));
    },
    withHighp: (declarations) =>
      compileShader(shader, flatten, new Set([...raised, ...declarations.map(({ at }) => at)])),
  };
  for (const symbol of checked.functions) {
    const { at, signature, obstacle, declarations } = symbol;
    if (obstacle) {
      program.skipped.push({ name: nameOf(symbol), reason: obstacle.reason, place: placeOf(obstacle.at) });
      continue;
    }
    const definition = declarations.find(({ tokens }) => tokens.at(-1)?.text === '}') as TopLevel;
    let state: StateVariable[] | undefined;
    program.functions.push({
      name: nameOf(symbol),
      glslName: at.text,
      signature,
      get state() {
        state ??= stateVariables(symbol);
        return state;
      },
      symbol,
      header: parseHeader([definition, ...declarations].find(({ tokens }) => tokens[0].comment)?.tokens[0].comment),
      place: placeOf(at),
      fromLibrary: at.source.library ?? false,
      isCalled: called.has(symbol),
      get ir() {
        return irOf(symbol, 'entry');
      },
      callees() {
        const reached = new Set(flatten ? [] : symbol.callees.keys());
        for (const { callees } of reached) for (const callee of callees.keys()) reached.add(callee);
        return [...reached].map((callee) => irOf(callee, 'callee'));
      },
      flattened: (mostSteps) => lowerWithin(symbol, { flatten: true, form: 'entry', nameOf, mostSteps }),
      twinIr: () => lowerFunction(symbol, { flatten, form: 'twin', nameOf }),
      flattenedTwinIr: (mostSteps) => lowerWithin(symbol, { flatten: true, form: 'twin', nameOf, mostSteps }),
      glsl: () => textOf(withNeeds(definition, checked)),
    });
  }
  return program;
}

/** Compiles GLSL ES 3.00, a library or a whole shader. Throws a GlslError at the first fault. */
export function compile(source: Source, options: CompileOptions = {}): Program {
  return compileShader(parseSource(source, options.resolveInclude), options.flatten);
}

/** Compiles a file, with the chunks and the other files that it includes. Throws an InputError at the first fault. */
export function compileFile(path: string, options: ReadOptions = {}): Program {
  return compileShader(readShader(path, options));
}
