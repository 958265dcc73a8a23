import type { CulledPass } from './CulledPass.js';
import type { View } from './View.js';

/** So that a loop of renders with ever new cameras holds no more. */
const MOST_PASSES = 256;

/**
 * The passes of the last frame. Nothing announces a frame, so one ends when a camera's pass comes round again, or when
 * the code that drew it has returned.
 */
export class FrameLog {
  passes: CulledPass[] = [];
  /** That of the picture itself: the last camera's first pass in which objects have their own materials. */
  main: CulledPass | undefined;
  /** Goes up with each frame. */
  frame = 0;
  #isOpen = false;

  add(pass: CulledPass): void {
    const { view } = pass;
    if (view.kind === 'camera') {
      if (!this.#isOpen || this.passes.some((earlier) => isSamePass(earlier.view, view))) this.#startFrame();
      const main = this.main?.view;
      if (!main || (!view.overrideMaterial && (main.overrideMaterial || main.camera !== view.camera))) this.main = pass;
    }
    if (this.passes.push(pass) > MOST_PASSES) this.passes.shift();
  }

  #startFrame(): void {
    this.frame++;
    this.passes = [];
    this.main = undefined;
    if (!this.#isOpen) queueMicrotask(this.#close);
    this.#isOpen = true;
  }

  readonly #close = (): void => {
    this.#isOpen = false;
  };
}

const isSamePass = (a: View, b: View): boolean =>
  a.kind === b.kind && a.camera === b.camera && a.overrideMaterial === b.overrideMaterial && a.layers === b.layers;
