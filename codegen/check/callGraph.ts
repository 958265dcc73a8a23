import type { Warning } from '../ir/program.js';
import { scalarCount } from '../ir/types.js';
import { GlslError, placeOf } from '../source/errors.js';
import { limits } from '../source/limits.js';
import type { Context } from './context.js';
import { FRAGMENT_INPUTS, isVertexBuiltIn } from './implicit.js';
import type { FunctionSymbol, VariableSymbol } from './tree.js';

/** What a function uses outside itself. Its callees' state is known by now. */
function stateOf({ at, uses, assigns, callees }: FunctionSymbol, context: Context): FunctionSymbol['state'] {
  const state = new Map<VariableSymbol, boolean>();
  for (const symbol of uses) {
    const holdsAnything = symbol.type.kind === 'sampler' || scalarCount(symbol.type) > 0;
    if (symbol.storage && holdsAnything) state.set(symbol, assigns.has(symbol));
  }
  for (const callee of callees.keys()) {
    context.spend(at, callee.state.size);
    for (const [symbol, isAssigned] of callee.state) if (!state.get(symbol)) state.set(symbol, isAssigned);
  }
  return new Map([...state].sort(([a], [b]) => (a.declared?.order ?? 0) - (b.declared?.order ?? 0)));
}

function assignedOutput({ state, hasEffects }: FunctionSymbol): VariableSymbol | undefined {
  return hasEffects
    ? [...state].find(([{ storage }, isAssigned]) => storage === 'output' && isAssigned)?.[0]
    : undefined;
}

/** Whether its twin gives the shader's outputs as its result. */
export function returnsOutputs(symbol: FunctionSymbol): boolean {
  return (
    symbol.at.text === 'main' || (symbol.signature.returns.kind === 'void' && assignedOutput(symbol) !== undefined)
  );
}

function isVertexMain({ at, state }: FunctionSymbol): boolean {
  const used = [...state.keys()];
  // A shader for transform feedback need not set gl_Position.
  const isVertex = used.some(isVertexBuiltIn) || /\.(vert|vs|vsh)(\.glsl)?$/i.test(at.source.path);
  return isVertex && used.some(({ storage }) => storage === 'output');
}

function settleMain(main: FunctionSymbol, { dialect, globals }: Context): void {
  const { at, signature } = main;
  main.mainOnly = undefined;
  if (signature.parameters.length > 0 || signature.returns.kind !== 'void') {
    main.obstacle = { at, reason: "a shader's entry point must be void main()" };
  } else if (dialect.stage === 'fragment') {
    main.fragmentOnly = { at, reason: "it is a fragment shader's entry point" };
    const inputs = globals.filter(({ storage }) => storage === 'input').map(({ name }) => name);
    main.possibleInputs = [...new Set([...inputs, ...FRAGMENT_INPUTS])];
  } else if (!isVertexMain(main)) {
    const reason =
      "it is the shader's entry point, and sets no gl_Position. If this is a fragment shader, name the file .frag";
    main.obstacle = { at, reason };
  }
}

/**
 * Refuses recursion, finds each function's state, and takes the twin from every function that calls one which has none.
 */
export function checkCallGraph(functions: FunctionSymbol[], context: Context): void {
  const depths = new Map<FunctionSymbol, number>();
  const path: FunctionSymbol[] = [];

  function visit(caller: FunctionSymbol): number {
    let depth = depths.get(caller);
    if (depth !== undefined) return depth;
    depth = 1;
    path.push(caller);
    for (const [callee, at] of caller.callees) {
      if (path.includes(callee)) {
        const cycle = [...path.slice(path.indexOf(callee)), callee].map((member) => member.at.text);
        throw new GlslError(at, `GLSL forbids recursion: ${cycle.join(' -> ')}. Use a loop`);
      }
      // A library may leave a function to its user. Only a shader that comes to call it fails to link.
      if (!callee.defined)
        caller.obstacle ??= { at, reason: `${at.text} is declared, and never defined. Give it a body` };
      depth = path.length < limits.callDepth ? Math.max(depth, visit(callee) + 1) : Infinity;
      if (depth > limits.callDepth)
        throw new GlslError(at, `calls are nested past the limit of ${limits.callDepth} levels`);
      if (at.text === 'main') caller.obstacle ??= { at, reason: 'it calls main. Move what both need into a function' };
      if (callee.obstacle) caller.obstacle ??= { at, reason: `it calls ${at.text}, which has no twin` };
      caller.fragmentOnly ??= callee.fragmentOnly;
      caller.mainOnly ??= callee.mainOnly;
      caller.hasOpenLoop ||= callee.hasOpenLoop;
    }
    path.pop();
    caller.state = stateOf(caller, context);
    if (caller.at.text === 'main') settleMain(caller, context);
    depths.set(caller, depth);
    return depth;
  }

  functions.forEach(visit);
}

/** A global that `main` sets and a helper reads is no longer set when the helper's twin is called alone. */
export function globalsLeftUnset(functions: FunctionSymbol[]): Warning[] {
  const warnings = new Map<VariableSymbol, Warning>();
  for (const { at, state, obstacle, mainOnly } of functions) {
    for (const [symbol, isAssigned] of obstacle || mainOnly ? [] : state) {
      const { name, storage, writes, global } = symbol;
      if (isAssigned || writes === 0 || warnings.has(symbol)) continue;
      const start = global ? 'its initial value' : '0';
      const message =
        `${at.text} reads the ${storage} ${name}, which only other functions assign. Each call of a twin starts afresh, ` +
        `so on its own it sees ${start}. If that is not meant, pass ${name} in as an argument`;
      warnings.set(symbol, { message, place: placeOf(at) });
    }
  }
  return [...warnings.values()];
}

/** A twin has one result, so that of a function with a result of its own cannot be the shader's outputs too. */
export function outputsLeftOut(functions: FunctionSymbol[]): Warning[] {
  return functions.flatMap((symbol) => {
    const { at, obstacle, mainOnly } = symbol;
    const output = assignedOutput(symbol);
    if (!output || obstacle || mainOnly || at.source.library || returnsOutputs(symbol)) return [];
    const message = `${at.text} assigns the output ${output.name}, and its twin gives only its own result. To get ${output.name}, call a void function or main`;
    return { message, place: placeOf(at) };
  });
}
