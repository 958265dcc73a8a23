import { DISCARDED } from '../../check/implicit.js';
import { inputsOf, outputsOf, type Signature, scalarCount, type Type } from '../../ir/types.js';
import { quadPlaces } from '../bounds/quads.js';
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

function cellOf(args: unknown, { keys, isBoolean }: Slot): Cell {
  const holder = keys.slice(0, -1).reduce((value, key) => value[key] as Holder, args as Holder);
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

type Twin = (...args: unknown[]) => unknown;

const keysOf = (name: string): string[] => name.split(/[.[\]]+/).filter(Boolean);

/** Puts a value where keys such as those of `lights[1].map` lead, and makes what is missing on the way. */
function put(root: Holder, keys: string[], value: unknown): void {
  let holder = root;
  for (let i = 0; i < keys.length - 1; i++) {
    holder[keys[i]] ??= {};
    holder = holder[keys[i]] as Holder;
  }
  holder[keys[keys.length - 1]] = value;
}

/**
 * A module's twin, as a function whose parameters are those of its IR's signature. Uniforms, attributes and a shader's
 * outputs are then arguments like any other.
 */
export function twinOf(module: Record<string, unknown>, name: string, { parameters, returns }: Signature): Twin {
  const exported = name === 'then' ? 'then_2' : name;
  if (!parameters.some(({ storage }) => storage)) return module[exported] as Twin;
  const [uniforms, attributes, outputs]: Holder[] = [{}, {}, {}];
  const twin = ((module.withUniforms as Twin)(uniforms) as Record<string, Twin>)[exported];
  const own = parameters.filter(({ storage }) => !storage).length;
  const state = parameters.slice(own);
  const places = state.map(({ name, storage }, i) => ({
    root: storage === 'uniform' ? uniforms : storage === 'input' ? attributes : outputs,
    keys: keysOf(name),
    argument: own + i,
  }));
  // A sampler goes into its struct, so the struct must be there first.
  places.sort((a, b) => a.keys.length - b.keys.length);
  // A scalar output is a field of main's result, and an array of one among the arguments.
  const scalarOutputs = state.flatMap(({ type, storage }, i) =>
    storage === 'output' && type.kind === 'scalar' ? [i] : [],
  );
  const takesAttributes = state.some(({ storage }) => storage === 'input');
  // Calls are timed through this function, so it makes nothing that it can keep.
  const givesOutputs = state.some(({ storage }) => storage === 'output');
  const passed: unknown[] = [
    ...Array(own),
    ...(takesAttributes || name === 'main' ? [attributes] : []),
    ...(givesOutputs ? [outputs] : []),
  ];
  const dstPlace = takesDst(returns) ? passed.length : -1;
  return (...args) => {
    for (let i = 0; i < own; i++) passed[i] = args[i];
    for (const { root, keys, argument } of places) put(root, keys, args[argument]);
    if (dstPlace >= 0) passed[dstPlace] = args[parameters.length];
    const result = Reflect.apply(twin, undefined, passed);
    outputs[DISCARDED] = result === null;
    for (const i of scalarOutputs) (args[own + i] as Holder)[0] = Number(outputs[state[i].name]);
    return givesOutputs ? undefined : result;
  };
}

/** Calls a fragment shader's main on a quad, with the leaves of `quadSignature(signature)`. */
export function quadCaller(module: Record<string, unknown>, signature: Signature): FlatCall {
  const uniforms: Holder = {};
  const { mainInQuad } = (module.withUniforms as Twin)(uniforms) as Record<string, Twin>;
  const places = quadPlaces(signature);
  const [inputSlots, outputSlots] = [inputsOf, outputsOf].map((of) =>
    of(signature).flatMap(({ name, type }) => slotsOf(type, [name])),
  );
  const pixels: Holder[] = places.inputs.map(() =>
    Object.fromEntries(inputsOf(signature).map(({ name, type }) => [name, newValue(type)])),
  );
  const cells = pixels.map((pixel) => inputSlots.map((slot) => cellOf(pixel, slot)));
  const values = inputsOf(signature).filter(({ storage }) => storage === 'uniform');
  const samplers = signature.parameters.filter(({ type }) => type.kind === 'sampler');

  return (inputs, textures, outputs) => {
    for (const [pixel, own] of cells.entries()) {
      for (const [i, { holder, key, isBoolean }] of own.entries()) {
        const value = inputs[places.inputs[pixel][i]];
        holder[key] = isBoolean ? value !== 0 : value;
      }
    }
    for (const { name } of values) uniforms[name] = pixels[0][name];
    for (const [i, { name }] of samplers.entries()) put(uniforms, keysOf(name), textures[i]);
    for (const [pixel, result] of (mainInQuad(pixels) as (Holder | null)[]).entries()) {
      for (const [i, slot] of outputSlots.entries()) {
        const cell = result && slot.keys[0] !== DISCARDED ? cellOf(result, slot) : undefined;
        outputs[places.outputs[pixel][i]] = cell ? Number(cell.holder[cell.key]) : Number(!result);
      }
    }
  };
}
