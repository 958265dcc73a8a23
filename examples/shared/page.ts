import * as twgl from 'twgl.js';

/** Whether the examples start out moving. */
export const animated = !matchMedia('(prefers-reduced-motion: reduce)').matches;

export function element<T extends HTMLElement = HTMLInputElement>(selector: string): T {
  const found = document.querySelector<T>(selector);
  if (!found) throw new Error(`The page has no ${selector}`);
  return found;
}

export function show(selector: string, value: number | string): void {
  element(selector).textContent = value.toLocaleString('en');
}

export function createContext(canvas: HTMLCanvasElement): WebGL2RenderingContext {
  const gl = canvas.getContext('webgl2', { alpha: false });
  if (!gl) {
    show('.panel p', 'This example needs WebGL2, which this browser does not offer.');
    throw new Error('No WebGL2');
  }
  return gl;
}

/**
 * Draws after each input and resize, and goes on for as long as `draw` returns true.
 * @param draw Gets the seconds since the last frame.
 * @returns A function that asks for one more frame.
 */
export function drawOnDemand(canvas: HTMLCanvasElement, draw: (seconds: number) => boolean): () => void {
  let requested = false;
  let last = 0;
  function frame(now: number): void {
    requested = false;
    twgl.resizeCanvasToDisplaySize(canvas, Math.min(devicePixelRatio, 2));
    if (draw(Math.min(now - last, 100) / 1000)) redraw();
    last = now;
    document.body.ariaBusy = String(requested);
    document.body.dataset.ready = 'true';
  }
  function redraw(): void {
    if (!requested) requestAnimationFrame(frame);
    requested = true;
    document.body.ariaBusy = 'true';
  }
  addEventListener('input', redraw);
  addEventListener('resize', redraw);
  redraw();
  return redraw;
}
