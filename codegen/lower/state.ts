import { returnsOutputs } from '../check/callGraph.js';
import type { FunctionSymbol, VariableSymbol } from '../check/tree.js';
import { precisionField } from '../ir/precision.js';
import type { Parameter } from '../ir/types.js';

/**
 * How a function's IR reaches the variables outside it.
 * - `entry`: uniforms and inputs are parameters, as are main's outputs. Globals start afresh, as in a new invocation.
 * - `callee`: all are parameters.
 * - `twin`: they are arrays that the whole module shares, so that a call copies none of them.
 */
export type Form = 'entry' | 'callee' | 'twin';

/** Whether each invocation has a copy of its own, which it may assign. */
export function isPrivate({ storage }: VariableSymbol): boolean {
  return storage === 'global' || storage === 'output';
}

export function parameterFor(symbol: VariableSymbol, direction: Parameter['direction']): Parameter {
  const { name, type, storage, declared } = symbol;
  const block = declared?.block ? { block: declared.block, isBlock: declared.isBlock ?? false } : {};
  const location = declared?.location === undefined ? {} : { location: declared.location };
  return { name, type, direction, storage, ...block, ...location, ...precisionField(symbol.precision) };
}

/** The variables that follow a function's own parameters in its IR. */
export function passedState(user: FunctionSymbol, form: Form): [VariableSymbol, Parameter][] {
  const passed: [VariableSymbol, Parameter][] = [];
  const givesOutputs = form === 'entry' && returnsOutputs(user);
  for (const [symbol, isAssigned] of form === 'twin' ? [] : user.state) {
    if (form === 'callee' || !isPrivate(symbol))
      passed.push([symbol, parameterFor(symbol, isAssigned ? 'inout' : 'in')]);
    else if (symbol.storage === 'output' && givesOutputs) passed.push([symbol, parameterFor(symbol, 'out')]);
  }
  return passed;
}

export function stateNamed({ state }: FunctionSymbol, name: string): VariableSymbol | undefined {
  for (const symbol of state.keys()) if (symbol.name === name) return symbol;
  return undefined;
}

/** Whether its IR as a callee differs from that as an entry. */
export function hasPrivateState({ state }: FunctionSymbol): boolean {
  return [...state.keys()].some(isPrivate);
}
