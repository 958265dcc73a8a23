import { type CheckedUnit, check } from '../check/check.js';
import { PATH } from '../check/implicit.js';
import type { FunctionSymbol } from '../check/tree.js';
import { parseHeader } from '../front/header.js';
import { parseShader, type Shader, type TextOptions } from '../front/parseShader.js';
import type { TopLevel } from '../front/syntax.js';
import { TooLarge } from '../ir/builder.js';
import type { IrFunction } from '../ir/nodes.js';
import type { CompiledFunction, Program, StateVariable } from '../ir/program.js';
import { typeName } from '../ir/types.js';
import { GlslError, type Position, placeOf, type Source } from '../source/errors.js';
import { formatCount, limits } from '../source/limits.js';
import { driverText } from './driverText.js';
import { type LoweringOptions, lowerFunction } from './functions.js';
import { hasPrivateState, passedState, stateNamed } from './state.js';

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

function calleesOf(symbol: FunctionSymbol): FunctionSymbol[] {
  const reached = new Set(symbol.callees.keys());
  for (const { callees } of reached) for (const callee of callees.keys()) reached.add(callee);
  return [...reached];
}

function compileFunctions(
  shader: Shader,
  checked: CheckedUnit,
  flatten: boolean,
): Pick<Program, 'functions' | 'skipped'> {
  const names = uniqueNames(checked.functions);
  const nameOf = (symbol: FunctionSymbol): string => names.get(symbol) ?? symbol.at.text;
  const options = {
    flatten,
    nameOf,
    hasQuads: checked.functions.some((symbol) => symbol.at.text === 'main' && stateNamed(symbol, PATH)),
  };
  const irOf = irKeeper(options);
  const called = new Set(
    checked.functions.flatMap(({ callees, obstacle }) => (flatten || obstacle ? [] : [...callees.keys()])),
  );

  function compiled(symbol: FunctionSymbol): CompiledFunction {
    const { at, signature, declarations } = symbol;
    const definition = declarations.find(({ tokens }) => tokens.at(-1)?.text === '}') as TopLevel;
    const callees = (): FunctionSymbol[] => (flatten ? [] : calleesOf(symbol));
    let state: StateVariable[] | undefined;
    return {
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
      needsFragment: symbol.fragmentOnly !== undefined,
      get ir() {
        return irOf(symbol, 'entry');
      },
      callees: () => callees().map((callee) => irOf(callee, 'callee')),
      innerFunctions: () =>
        symbol.fragmentOnly
          ? callees()
              .filter(({ mainOnly }) => mainOnly)
              .map(compiled)
          : [],
      flattened: (mostSteps) => lowerWithin(symbol, { ...options, flatten: true, form: 'entry', mostSteps }),
      twinIr: () => lowerFunction(symbol, { ...options, form: 'twin' }),
      flattenedTwinIr: (mostSteps) => lowerWithin(symbol, { ...options, flatten: true, form: 'twin', mostSteps }),
      glsl: () => driverText(definition, checked, shader),
    };
  }

  const result: Pick<Program, 'functions' | 'skipped'> = { functions: [], skipped: [] };
  for (const symbol of checked.functions) {
    const { obstacle, mainOnly } = symbol;
    const why =
      obstacle ?? (mainOnly && { ...mainOnly, reason: `${mainOnly.reason}, so it runs only as a part of main` });
    if (why) result.skipped.push({ name: nameOf(symbol), reason: why.reason, place: placeOf(why.at) });
    else result.functions.push(compiled(symbol));
  }
  return result;
}

/** @param raised The names of the declarations that are to be `highp`, whatever they say. */
export function compileShader(shader: Shader, flatten = false, raised: ReadonlySet<Position> = new Set()): Program {
  const { stage, version } = shader.dialect;
  const checked = check(shader.unit, shader.dialect, raised);
  return {
    ...compileFunctions(shader, checked, flatten),
    warnings: checked.warnings,
    constants: checked.constants,
    stage,
    version,
    get declarations() {
      return checked.declarations.map((declaration) => ({ ...declaration, place: placeOf(declaration.at) }));
    },
    withHighp: (declarations) =>
      compileShader(shader, flatten, new Set([...raised, ...declarations.map(({ at }) => at)])),
  };
}

/** Compiles a shader that includes nothing. It needs no files, so it runs in a page too. */
export function compileText(source: Source, options: TextOptions = {}): Program {
  return compileShader(parseShader(source, options));
}
