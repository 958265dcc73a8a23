import type { WebGLRenderer } from 'three';
import { Edits } from './Edits.js';
import type { Pass, Renderer } from './pass.js';

/**
 * Notices when a hook clears the depth buffer in the middle of a pass, as is done to draw a gizmo on top. What is drawn
 * after that shows through what was drawn before.
 */
export class DepthWatch {
  /** Both kinds of renderer have the methods that are used here. */
  readonly #renderer: WebGLRenderer;
  /** For each pass, the target of its last draw. */
  readonly #watched = new Map<Pass, { target: unknown }>();
  #listeners: Edits | undefined;

  constructor(renderer: Renderer) {
    this.#renderer = renderer as WebGLRenderer;
  }

  start(pass: Pass): void {
    this.#listeners ??= this.#listen();
    this.#watched.set(pass, { target: undefined });
  }

  noteDraw(pass: Pass): void {
    const state = this.#watched.get(pass);
    if (state) state.target = this.#renderer.getRenderTarget();
  }

  /** The depth of the current target is cleared, or another render starts to write to it. */
  noteClear(): void {
    if (this.#watched.size === 0) return;
    for (const [pass, state] of this.#watched) {
      if (state.target !== this.#renderer.getRenderTarget()) continue;
      pass.isDepthCleared = true;
      pass.occlusion = undefined;
    }
  }

  stop(pass: Pass): void {
    this.#watched.delete(pass);
  }

  dispose(): void {
    this.#listeners?.undo();
  }

  #listen(): Edits {
    const edits = new Edits();
    const listen = <Target extends object>(
      target: Target,
      name: keyof Target,
      clearsDepth: (args: unknown[]) => boolean,
    ) => {
      const method = target[name] as (...args: unknown[]) => unknown;
      const listener = (...args: unknown[]): unknown => {
        if (clearsDepth(args)) this.noteClear();
        return method.apply(target, args);
      };
      edits.override(target, name, listener as Target[keyof Target]);
    };
    // `clearDepth` calls this too.
    listen(this.#renderer, 'clear', ([, depth = true]) => !!depth);
    const gl = this.#renderer.getContext() as WebGL2RenderingContext | undefined;
    if (!gl?.clearBufferfv) return edits;
    listen(gl, 'clear', ([mask]) => (Number(mask) & gl.DEPTH_BUFFER_BIT) !== 0);
    listen(gl, 'clearBufferfv', ([buffer]) => buffer === gl.DEPTH);
    listen(gl, 'clearBufferfi', () => true);
    return edits;
  }
}
