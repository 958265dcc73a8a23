import { GlslError } from '../source/errors.js';
import { limits } from '../source/limits.js';
import type { FunctionSymbol } from './tree.js';

/** Refuses recursion, and takes the twin from every function that calls one which has none. */
export function checkCallGraph(functions: FunctionSymbol[]): void {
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
      if (!callee.defined) throw new GlslError(at, `${at.text} is declared, and never defined`);
      depth = path.length < limits.callDepth ? Math.max(depth, visit(callee) + 1) : Infinity;
      if (depth > limits.callDepth)
        throw new GlslError(at, `calls are nested past the limit of ${limits.callDepth} levels`);
      if (callee.obstacle) caller.obstacle ??= { at, reason: `it calls ${at.text}, which has no twin` };
    }
    path.pop();
    depths.set(caller, depth);
    return depth;
  }

  functions.forEach(visit);
}
