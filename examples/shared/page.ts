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

export function createButton(text: string, onClick: () => void): HTMLButtonElement {
  const button = Object.assign(document.createElement('button'), { type: 'button', textContent: text });
  button.addEventListener('click', onClick);
  return button;
}

/** Shows a message over the picture, as text, until it is clicked or replaced. With none, takes the last one away. */
export function showMessage(text?: string, kind: 'error' | 'warning' | 'status' = 'status'): void {
  document.querySelector('.message')?.remove();
  if (!text) return;
  const message = Object.assign(document.createElement('p'), { className: `message ${kind}`, textContent: text });
  message.setAttribute('role', kind === 'error' ? 'alert' : 'status');
  message.addEventListener('click', () => getSelection()?.isCollapsed && message.remove());
  document.body.append(message);
}

export function showError(error: unknown): void {
  showMessage(error instanceof Error ? error.message : String(error), 'error');
}

addEventListener('error', ({ error }) => error && showError(error));

export function createContext(canvas: HTMLCanvasElement): WebGL2RenderingContext {
  const gl = canvas.getContext('webgl2', { alpha: false });
  if (!gl)
    throw new Error(
      'This example needs WebGL2, which this browser does not offer. Turn on its hardware acceleration, or try another browser.',
    );
  return gl;
}

/** Makes what a page keeps on the GPU, and makes it again after a lost context. Returns a function that gives it. */
export function keepOnGpu<T>(canvas: HTMLCanvasElement, create: (gl: WebGL2RenderingContext) => T): () => T {
  const gl = createContext(canvas);
  let current: T | undefined;
  canvas.addEventListener('webglcontextlost', () => {
    current = undefined;
  });
  return () => (current ??= create(gl));
}

/**
 * Draws after each input and resize, and goes on for as long as `draw` returns true. Waits while the context is lost.
 * @param draw Gets the seconds since the last frame.
 * @returns A function that asks for one more frame.
 */
export function drawOnDemand(canvas: HTMLCanvasElement, draw: (seconds: number) => boolean): () => void {
  let requested = false;
  let isLost = false;
  let last = 0;
  function frame(now: number): void {
    requested = false;
    if (isLost) return;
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
  canvas.addEventListener('webglcontextlost', (event) => {
    // Without this, the browser never restores it.
    event.preventDefault();
    isLost = true;
    showMessage('The browser took the WebGL context away. Waiting for it to come back…');
  });
  canvas.addEventListener('webglcontextrestored', () => {
    isLost = false;
    showMessage();
    redraw();
  });
  addEventListener('input', redraw);
  addEventListener('resize', redraw);
  redraw();
  return redraw;
}
