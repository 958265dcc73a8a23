import { type Parameter, type Signature, scalarCount, type Type, typeName } from '../../ir/types.js';
import { accessCode, boxed, type Slot, slotsOf, takesDst } from './shapes.js';

/** A scalar that crosses a call. */
export interface Port extends Slot {
  /** The code that reads or writes it. */
  code: string;
  /** The argument that it is in, if that may come from a user. Otherwise it is rounded already, and needs no check. */
  argument?: { root: string; parameter: Pick<Parameter, 'name' | 'type'> };
}

export interface Boundary {
  /** In the IR's flat order. A scalar result that is returned is not among the outputs. */
  inputs: Port[];
  outputs: Port[];
  /** What a return statement gives: the function's scalar result, this code, or nothing. */
  returned: 'scalar' | { code: string } | undefined;
}

function portsOf(root: string, type: Type, argument?: Port['argument']): Port[] {
  return slotsOf(type).map(({ scalar, keys, isBoolean }) => ({
    scalar,
    keys,
    isBoolean,
    code: accessCode(root, { keys }),
    argument,
  }));
}

/**
 * The scalars of a function's parameters and result. `roots` names each parameter, then `dst`. With `boxesScalars`,
 * the root of a scalar parameter or result is an array of one.
 */
export function boundaryOf({ parameters, returns }: Signature, roots: string[], boxesScalars: boolean): Boundary {
  const ports = parameters.map((parameter, i) => {
    const [{ type, direction }, root] = [parameter, roots[i]];
    if (boxesScalars && direction === 'in' && type.kind === 'scalar') return portsOf(root, boxed(type));
    return portsOf(root, direction === 'in' ? type : boxed(type), { root, parameter });
  });
  const root = roots[parameters.length];
  const isBoxed = boxesScalars && returns.kind === 'scalar';
  const result = takesDst(returns)
    ? portsOf(root, returns, { root, parameter: { name: 'dst', type: returns } })
    : isBoxed
      ? portsOf(root, boxed(returns))
      : [];
  return {
    inputs: ports.filter((_, i) => parameters[i].direction !== 'out').flat(),
    outputs: [...result, ...ports.filter((_, i) => parameters[i].direction !== 'in').flat()],
    returned: takesDst(returns) ? { code: root } : returns.kind === 'scalar' && !isBoxed ? 'scalar' : undefined,
  };
}

/** The flat array or the number that a port is in. */
export function holderOf({ argument, keys }: Port): string {
  return accessCode(argument?.root ?? '', { keys: typeof keys.at(-1) === 'number' ? keys.slice(0, -1) : keys });
}

function typeAt(type: Type, keys: Slot['keys']): Type {
  const [key, ...rest] = keys;
  if (type.kind === 'struct') return typeAt(type.fields.find(({ name }) => name === key)?.type as Type, rest);
  return type.kind === 'array' && type.element.kind === 'struct' ? typeAt(type.element, rest) : type;
}

/**
 * The statement that checks the array or the number that a port is in. `port` is the last of it that the twin touches.
 * An optimising compiler drops most of the test, as the access that follows makes the same one.
 */
export function checkCode(port: Port, use: 'read' | 'write', functionName: string): string | undefined {
  const { argument, keys, isBoolean, scalar } = port;
  if (!argument) return undefined;
  const { root, parameter } = argument;
  const last = keys.at(-1);
  const path = typeof last === 'number' ? keys.slice(0, -1) : keys;
  const type = typeAt(parameter.type, keys);
  const what = `'${functionName}: ${typeName(type)} ${accessCode(parameter.name, { keys: path })}'`;
  const optional = (steps: Slot['keys']): string =>
    root + steps.map((key) => (typeof key === 'number' ? `?.[${key}]` : `?.${key}`)).join('');
  // With `?.` in the test, V8 would allocate for the float.
  const absent = keys.map((_, i) => `${accessCode(root, { keys: keys.slice(0, i) })} == null || `).join('');
  const test = `if (${absent}typeof ${port.code} !== 'number')`;
  if (typeof last === 'number') {
    const call = use === 'read' ? `checkArray(${optional(path)}, ${last}` : `checkOutput(${optional(path)}`;
    return `${test} ${call}, ${what}, ${scalarCount(type)});`;
  }
  if (isBoolean || use === 'write') return undefined;
  // An integer that is left out has always counted as 0.
  return `${test} checkNumber(${optional(keys)}${scalar === 'float' ? '' : ' ?? 0'}, ${what});`;
}

/** The last of the ports in each array, by the code of that array. */
export function lastOfEach(ports: Port[]): Map<string, Port> {
  return new Map(ports.filter(({ argument }) => argument).map((port) => [holderOf(port), port]));
}
