// Twins carry a copy of the declarations they use, so each stands alone and imports nothing.

import { describeValue } from './arguments.js';
import { type Fields, unfitValue } from './uniforms.js';

/** A twin of a fragment shader's main. */
type FragmentMain = (varyings: never, dst?: never) => unknown;

/** What each of the four pixels passed to its derivatives when it last ran, in order. */
type DerivativeLogs = { keys: number[]; values: number[] }[];

/** The 2 by 2 pixels that are being shaded: bottom left, bottom right, top left, top right. */
export const quad = {
  isOpen: false,
  pixel: 0,
  /** How many derivatives that pixel has taken in this run. */
  taken: 0,
  hasChanged: false,
  /** A loop may not end while a derivative is only a guess, so it is cut short after this many trips. */
  tripsLeft: Infinity,
  logs: /* @__PURE__ */ [0, 1, 2, 3].map(() => ({ keys: [], values: [] })) as DerivativeLogs,
};

/** The place of a key in a pixel's log, or -1. It is the running pixel's place unless a branch has split the quad. */
function placeInLog(pixel: number, key: number): number {
  const { keys } = quad.logs[pixel];
  return keys[quad.taken - 1] === key ? quad.taken - 1 : keys.indexOf(key);
}

/** `step` is 1 along x, and 2 along y. */
function differenceInQuad(value: number, key: number, step: number): number {
  if (!quad.isOpen)
    throw new Error('main takes a derivative here, which needs the neighbouring pixels. Call renderImage instead.');
  const { keys, values } = quad.logs[quad.pixel];
  const place = quad.taken++;
  if (keys[place] !== key || !Object.is(values[place], value)) quad.hasChanged = true;
  keys[place] = key;
  values[place] = value;
  // GLSL leaves it undefined if the neighbour took another branch. The other row or column is then the best guess.
  for (let turn = 0; turn < 2; turn++) {
    const first = (quad.pixel & ~step) ^ (turn * (3 - step));
    const from = placeInLog(first, key);
    const to = placeInLog(first + step, key);
    if (from >= 0 && to >= 0) return quad.logs[first + step].values[to] - quad.logs[first].values[from];
  }
  return 0;
}

export function dFdx(value: number, key: number): number {
  return differenceInQuad(value, key, 1);
}

export function dFdy(value: number, key: number): number {
  return differenceInQuad(value, key, 2);
}

/** Runs a quad's pixels again and again, until what each passes to its derivatives no longer changes. Gives their results. */
export function runQuad(main: FragmentMain, inputsOf: (pixel: number) => object, rooms: unknown[]): unknown[] {
  const results: unknown[] = [];
  for (const log of quad.logs) log.keys.length = 0;
  let trips = 4096;
  let longest = 0;
  for (let run = 0; ; run++) {
    let wasCut = false;
    quad.hasChanged = false;
    for (let pixel = 0; pixel < 4; pixel++) {
      const inputs = inputsOf(pixel);
      quad.pixel = pixel;
      quad.taken = 0;
      quad.tripsLeft = trips;
      quad.isOpen = true;
      try {
        results[pixel] = main(inputs as never, rooms[pixel] as never);
        wasCut ||= quad.tripsLeft < 0;
      } finally {
        quad.isOpen = false;
        quad.tripsLeft = Infinity;
      }
      rooms[pixel] ??= results[pixel] ?? undefined;
      const { keys } = quad.logs[pixel];
      if (keys.length > quad.taken) {
        keys.length = quad.taken;
        quad.hasChanged = true;
      }
      longest = Math.max(longest, quad.taken);
    }
    // Each run settles one more derivative at least, unless a varying is different every time that it is asked for.
    if (quad.hasChanged && run <= 4 * longest) continue;
    if (!wasCut) return results;
    trips *= 64;
    run = 0;
  }
}

/** The names of main's inputs, those of them that are a vec2, and its first output with the number of components. */
type ImageLayout = { inputs: string[]; centred: string[]; output: string; channels: number };

export function drawImage(width: number, height: number, varyings: unknown, main: FragmentMain, layout: ImageLayout) {
  if (!(Number.isInteger(width) && Number.isInteger(height) && width > 0 && height > 0)) {
    const got = `${describeValue(width)} and ${describeValue(height)}`;
    throw new RangeError(`renderImage needs a width and a height that are whole numbers above 0, and got ${got}.`);
  }
  const given = (varyings ?? {}) as Record<string, unknown>;
  if (typeof given !== 'object') throw unfitValue(given, 'renderImage: varyings', 'an object with a field for each');
  const centre = new Float64Array(2);
  // A quad that fills the screen at z = 0 has a depth of 0.5.
  const position = Float64Array.of(0, 0, 0.5, 1);
  const inputs: Record<string, unknown> = { gl_FragCoord: position, gl_FrontFacing: true };
  for (const name of layout.centred) inputs[name] = centre;
  for (const name of layout.inputs) inputs[name] = given[name] ?? inputs[name];
  const computed = layout.inputs.filter((name) => typeof given[name] === 'function');
  let [left, bottom] = [0, 0];
  function inputsOf(pixel: number): object {
    position[0] = left + (pixel & 1) + 0.5;
    position[1] = bottom + (pixel >> 1) + 0.5;
    centre[0] = position[0] / width;
    centre[1] = position[1] / height;
    for (const name of computed)
      inputs[name] = (given[name] as (u: number, v: number) => unknown)(centre[0], centre[1]);
    return inputs;
  }
  const data = new Float32Array(4 * width * height);
  const rooms: unknown[] = [];
  for (bottom = 0; bottom < height; bottom += 2) {
    for (left = 0; left < width; left += 2) {
      const results = runQuad(main, inputsOf, rooms);
      for (let pixel = 0; pixel < 4; pixel++) {
        const [x, y] = [left + (pixel & 1), bottom + (pixel >> 1)];
        const colour = (results[pixel] as Fields)?.[layout.output];
        if (colour === undefined || x >= width || y >= height) continue;
        const at = 4 * (y * width + x);
        data[at + 3] = 1;
        for (let i = 0; i < layout.channels; i++)
          data[at + i] = Number(layout.channels > 1 ? colour[i] : (colour[0] ?? colour));
      }
    }
  }
  return { width, height, data };
}
