import type { Warning } from '../ir/program.js';
import { scalarCount } from '../ir/types.js';
import { GlslError, placeOf } from '../source/errors.js';
import { limits } from '../source/limits.js';
import type { Context } from './context.js';
import { isVertexBuiltIn } from './implicit.js';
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

function isVertexMain({ at, signature, state }: FunctionSymbol): boolean {
  if (signature.parameters.length > 0 || signature.returns.kind !== 'void') return false;
  const used = [...state.keys()];
  // A shader for transform feedback need not set gl_Position.
  const isVertex = used.some(isVertexBuiltIn) || /\.(vert|vs|vsh)(\.glsl)?$/i.test(at.source.path);
  return isVertex && used.some(({ storage }) => storage === 'output');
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
    }
    path.pop();
    caller.state = stateOf(caller, context);
    if (caller.at.text === 'main' && !isVertexMain(caller)) {
      const reason =
        "it is the shader's entry point, and sets no gl_Position. Move what you need of it into a function";
      caller.obstacle = { at: caller.at, reason };
    }
    depths.set(caller, depth);
    return depth;
  }

  functions.forEach(visit);
}

/** A global that `main` sets and a helper reads is no longer set when the helper's twin is called alone. */
export function globalsLeftUnset(functions: FunctionSymbol[]): Warning[] {
  const warnings = new Map<VariableSymbol, Warning>();
  for (const { at, state, obstacle } of functions) {
    for (const [symbol, isAssigned] of obstacle ? [] : state) {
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
