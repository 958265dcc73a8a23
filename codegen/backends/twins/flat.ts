import { type Signature, scalarCount, type Type } from '../../ir/types.js';
import type { Texture } from '../runtime/textures.js';
import { boxed, flatKind, type Slot, slotsOf, takesDst } from './shapes.js';

export type FlatCall = (inputs: ArrayLike<number>, textures: readonly Texture[], outputs: Float64Array) => void;

type Holder = Record<string | number, unknown>;

function newValue(type: Type): unknown {
  if (flatKind(type)) return new Float64Array(scalarCount(type));
  if (type.kind === 'array') return Array.from({ length: type.length }, () => newValue(type.element));
  return type.kind === 'struct'
    ? Object.fromEntries(type.fields.map((field) => [field.name, newValue(field.type)]))
    : 0;
}

interface Cell {
  holder: Holder;
  key: string | number;
  isBoolean: boolean;
}

function cellOf(args: unknown[], { keys, isBoolean }: Slot): Cell {
  const holder = keys.slice(0, -1).reduce((value, key) => value[key] as Holder, args as unknown as Holder);
  return { holder, key: keys[keys.length - 1], isBoolean };
}

/** Calls any twin with the leaves of `inputsOf(signature)`, and writes those of `outputsOf(signature)`. */
export function flatCaller(twin: (...args: never[]) => unknown, { parameters, returns }: Signature): FlatCall {
  const types = parameters.map(({ type, direction }) => (direction === 'in' ? type : boxed(type)));
  const args = [...types, ...(takesDst(returns) ? [returns] : [])].map(newValue);
  const cellsOf = (type: Type, place: number): Cell[] => slotsOf(type, [place]).map((slot) => cellOf(args, slot));
  const inputCells = parameters.flatMap(({ direction }, i) => (direction === 'out' ? [] : cellsOf(types[i], i)));
  const outputCells = [
    ...(takesDst(returns) ? cellsOf(returns, parameters.length) : []),
    ...parameters.flatMap(({ direction }, i) => (direction === 'in' ? [] : cellsOf(types[i], i))),
  ];
  const samplerPlaces = types.flatMap((type, i) => (type.kind === 'sampler' ? [i] : []));

  return (inputs, textures, outputs) => {
    for (let i = 0; i < inputCells.length; i++) {
      const { holder, key, isBoolean } = inputCells[i];
      holder[key] = isBoolean ? inputs[i] !== 0 : inputs[i];
    }
    for (let i = 0; i < samplerPlaces.length; i++) args[samplerPlaces[i]] = textures[i];
    const result = twin(...(args as never[]));
    let next = 0;
    if (returns.kind === 'scalar') outputs[next++] = Number(result);
    for (const { holder, key } of outputCells) outputs[next++] = Number(holder[key]);
  };
}
