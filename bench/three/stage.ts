// Runs in the browser.
import { WebGLRenderer } from 'three';
import { type Contender, race, type Timing } from '../race.js';

export const PIXELS = 256;
const DRAW_CALLS = ['drawElements', 'drawElementsInstanced', 'drawArrays', 'drawArraysInstanced', 'clear'] as const;

export interface Entrant extends Contender {
  renderer: WebGLRenderer;
  /** How many pixels may differ from the first entrant's. None, if left out. */
  tolerance?: number;
}

export function createRenderer(width = PIXELS, height = PIXELS): WebGLRenderer {
  const renderer = new WebGLRenderer();
  renderer.setSize(width, height);
  return renderer;
}

/** Everything up to the draw call stays real, uploads included. A software renderer's drawing would stall the page. */
export function dropDrawCalls(renderer: WebGLRenderer): void {
  const gl = renderer.getContext() as WebGL2RenderingContext;
  const multiDraw = gl.getExtension('WEBGL_multi_draw');
  for (const name of DRAW_CALLS) gl[name] = () => {};
  if (multiDraw) multiDraw.multiDrawElementsWEBGL = () => {};
}

export function restoreDrawCalls(renderer: WebGLRenderer): void {
  const gl = renderer.getContext();
  for (const name of DRAW_CALLS) Reflect.deleteProperty(gl, name);
  Reflect.deleteProperty(gl.getExtension('WEBGL_multi_draw') ?? {}, 'multiDrawElementsWEBGL');
}

export function readPixels(renderer: WebGLRenderer): Uint32Array {
  const gl = renderer.getContext();
  const { drawingBufferWidth: width, drawingBufferHeight: height } = gl;
  const bytes = new Uint8Array(4 * width * height);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
  return new Uint32Array(bytes.buffer);
}

export function requireSamePixels(name: string, pixels: Uint32Array, expected: Uint32Array, tolerance = 0): void {
  const differing = expected.filter((pixel, i) => pixel !== pixels[i]).length;
  if (differing > tolerance) throw new Error(`${name} drew another picture: ${differing} pixels differ`);
}

/** Has every entrant draw one real picture, checks that they agree, and from then on drops their draw calls. */
export function requireSamePicture(entrants: Entrant[]): void {
  let expected: Uint32Array | undefined;
  for (const { name, renderer, frame, tolerance = 0 } of entrants) {
    frame(1);
    const pixels = readPixels(renderer);
    expected ??= pixels;
    requireSamePixels(name, pixels, expected, tolerance);
    if (new Set(pixels).size < 4) throw new Error(`${name} drew next to nothing`);
    dropDrawCalls(renderer);
  }
}

export function raceFrames(entrants: Entrant[], rounds = 7): Timing[] {
  // getError waits for the GPU process, so that no frame pays for the uploads of the one before.
  let last: WebGLRenderer | undefined;
  const between = (): void => {
    if (last?.getContext().getError()) throw new Error('WebGL reported an error');
  };
  const contenders = entrants.map(({ name, frames, frame, renderer }) => ({
    name,
    frames,
    frame(heading: number) {
      frame(heading);
      last = renderer;
    },
  }));
  const timings = race(contenders, { rounds, between });
  for (const { renderer } of entrants) renderer.forceContextLoss();
  return timings;
}
