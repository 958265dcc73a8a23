// Twins carry a copy of the declarations they use, so each stands alone and imports nothing.

import { describeValue } from './arguments.js';

/** One parameter or result of a `nameMany`. */
export interface Column {
  name: string;
  /** A letter for each scalar of one value: f, i, u or b. */
  kinds: string;
  /** Where its values wait for WebAssembly, in words. */
  offset: number;
  /** For a struct, the keys that lead to each scalar. */
  paths?: string[][];
}

export interface ManyPlan {
  name: string;
  inputs: Column[];
  outputs: Column[];
  /** The quickest first. Each is named after the inputs that it lets vary, as in `wave$10`. */
  kernels: string[];
  /** How many items WebAssembly takes at a time. */
  batch: number;
}

export interface Numbers {
  [index: number]: number;
  length: number;
}

export interface SimdModule {
  base64: string;
  run?: Record<string, (count: number) => void>;
  views?: Record<string, Float32Array | Int32Array | Uint32Array>;
}

export type CallOnce = (inputs: Float64Array, outputs: Float64Array) => void;

/** Leaves `run` unset where WebAssembly or its SIMD is missing or forbidden. It tries only once. */
export function startSimd(simd: SimdModule): void {
  const { base64 } = simd;
  if (!base64) return;
  simd.base64 = '';
  function adoptInstance(made: unknown): void {
    const { exports } = Object(made).instance;
    const [words, start] = [exports.memory.buffer, exports.STAGING.value];
    const [f, i, u] = [Float32Array, Int32Array, Uint32Array].map((View) => new View(words, start));
    simd.views = { f, i, u, b: i };
    simd.run = exports;
  }
  try {
    const { Instance, Module, instantiate } = Reflect.get(globalThis, 'WebAssembly');
    const text = String(Reflect.get(globalThis, 'atob')(base64));
    const bytes = Uint8Array.from(text, (byte) => byte.charCodeAt(0));
    try {
      adoptInstance({ instance: new Instance(new Module(bytes)) });
    } catch (error) {
      // Chrome compiles a large module on a page's own thread only in the background.
      if (error instanceof RangeError) instantiate(bytes).then(adoptInstance, () => {});
    }
  } catch {
    // The scalar twins do the work.
  }
}

export function flatArgument(caller: string, column: Column, value: unknown): Numbers {
  const { name, kinds, paths } = column;
  const list = Object(typeof value === 'number' || typeof value === 'boolean' ? [Number(value)] : value);
  if (paths && value && typeof list[0] !== 'number') {
    const structs = [value].flat(2);
    const leaves = structs.flatMap((struct) =>
      paths.map((path) => path.reduce((part, key) => part?.[key], Object(struct))),
    );
    if (leaves.every((leaf) => leaf !== undefined)) return leaves.map(Number);
  } else if (list.length % kinds.length === 0 && (list.length === 0 || /number|boolean/.test(typeof list[0]))) {
    return list;
  }
  const one = paths ? 'an object with each of its fields' : kinds.length > 1 ? `${kinds.length} numbers` : 'a number';
  throw new TypeError(
    `${caller}: ${name} must be ${one}, or one flat array with ${kinds.length} for each item, not ${describeValue(value)}.`,
  );
}

/** How many items there are. An input with one value is shared by all. */
export function countItems(plan: ManyPlan, inputs: Numbers[]): number {
  const counts = inputs.map(({ length }, i) => length / plan.inputs[i].kinds.length);
  const first = counts.findIndex((count) => count !== 1);
  const odd = counts.findIndex((count) => count !== 1 && count !== counts[first]);
  if (odd < 0) return counts[first] ?? 1;
  const [a, b] = [first, odd].map((i) => `${plan.inputs[i].name} has ${counts[i]} values`);
  throw new RangeError(`${plan.name}: ${a} and ${b}. Give each the same number, or one for all.`);
}

export function flatResult(caller: string, column: Column, given: unknown, count: number): Numbers {
  const { name, kinds } = column;
  const length = count * kinds.length;
  if (given === undefined && /^dst\b/.test(name)) {
    const classes = [Float32Array, Int32Array, Uint32Array, Uint8Array];
    return new (/^(.)\1*$/.test(kinds) ? classes['fiub'.indexOf(kinds[0])] : Float64Array)(length);
  }
  const list = Object(given);
  if (Array.isArray(list) || (ArrayBuffer.isView(given) && list.length >= length)) return list;
  throw new TypeError(`${caller}: ${name} must be an array with room for ${length} numbers.`);
}

/** Copies values into WebAssembly's memory, and repeats the last until there are `padded`. */
export function stageInput(
  simd: SimdModule,
  column: Column,
  from: Numbers,
  first: number,
  count: number,
  padded: number,
): void {
  const { kinds, offset } = column;
  const { views = {} } = simd;
  const [size, view] = [kinds.length, views[kinds[0]]];
  if (!column.paths && 'subarray' in from && typeof from.subarray === 'function') {
    view.set(from.subarray(first * size, (first + count) * size), offset);
  } else if (!column.paths) {
    for (let i = 0; i < count * size; i++) view[offset + i] = from[first * size + i];
  } else {
    for (let i = 0; i < count * size; i++) views[kinds[i % size]][offset + i] = from[first * size + i];
  }
  // In a spare lane, leftovers of another call might keep a loop going for ever.
  const last = offset + (count - 1) * size;
  for (let have = 1; count - 1 + have < padded; have *= 2) {
    view.copyWithin(last + have * size, last, last + Math.min(have, padded - count + 1 - have) * size);
  }
}

export function collectOutput(simd: SimdModule, column: Column, to: Numbers, first: number, count: number): void {
  const { kinds, offset } = column;
  const { views = {} } = simd;
  const size = kinds.length;
  if (!column.paths && 'set' in to && typeof to.set === 'function') {
    to.set(views[kinds[0]].subarray(offset, offset + count * size), first * size);
  } else {
    const own = Array.from(kinds, (kind) => views[kind]);
    for (let i = 0; i < count * size; i++) to[first * size + i] = own[i % size][offset + i];
  }
}

export function callEach(plan: ManyPlan, inputs: Numbers[], outputs: Numbers[], count: number, once: CallOnce): void {
  const [takes, gives] = [plan.inputs, plan.outputs].map((columns) => columns.map(({ kinds }) => kinds.length));
  const [x, y] = [takes, gives].map((sizes) => new Float64Array(sizes.reduce((sum, size) => sum + size, 0)));
  const isShared = inputs.map(({ length }, i) => length === takes[i]);
  for (let item = 0; item < count; item++) {
    for (let i = 0, at = 0; i < takes.length; at += takes[i++]) {
      if (item > 0 && isShared[i]) continue;
      for (let k = 0; k < takes[i]; k++) x[at + k] = inputs[i][item * takes[i] + k];
    }
    once(x, y);
    for (let i = 0, at = 0; i < gives.length; at += gives[i++]) {
      for (let k = 0; k < gives[i]; k++) outputs[i][item * gives[i] + k] = y[at + k];
    }
  }
}

/** Runs a function for each item, four at a time in WebAssembly where it can. Gives the outputs' arrays. */
export function callMany(
  simd: SimdModule,
  plan: ManyPlan,
  args: unknown[],
  given: unknown[],
  once: CallOnce,
): Numbers[] {
  const inputs = plan.inputs.map((column, i) => flatArgument(plan.name, column, args[i]));
  const count = countItems(plan, inputs);
  const outputs = plan.outputs.map((column, i) => flatResult(plan.name, column, given[i], count));
  const varies = inputs.map(({ length }, i) => length !== plan.inputs[i].kinds.length);
  const kernel = plan.kernels.find((name) => varies.every((varying, i) => !varying || name.split('$')[1][i] === '1'));
  if (kernel) startSimd(simd);
  if (!kernel || !simd.run) {
    callEach(plan, inputs, outputs, count, once);
    return outputs;
  }
  for (let first = 0; first < count; first += plan.batch) {
    const items = Math.min(plan.batch, count - first);
    const padded = (items + 3) & ~3;
    plan.inputs.forEach((column, i) => {
      if (varies[i]) stageInput(simd, column, inputs[i], first, items, padded);
      else if (first === 0) stageInput(simd, column, inputs[i], 0, 1, kernel.split('$')[1][i] === '1' ? padded : 1);
    });
    simd.run[kernel](padded);
    for (let i = 0; i < outputs.length; i++) collectOutput(simd, plan.outputs[i], outputs[i], first, items);
  }
  return outputs;
}
