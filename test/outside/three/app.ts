import type { WebGLRenderer } from 'three';
import type { SceneCullerOptions } from '../../../src/three/options.js';
import type { Suburb } from '../../src/three/shadows/suburb.page.js';

export const SIZE = 160;
export const FRAMES = 5;
export const SHADOWS = { shadows: true };

export type World = Suburb & { renderer: WebGLRenderer };

export interface App {
  options?: SceneCullerOptions;
  /** Runs before each frame. */
  update?(): unknown;
  /** Draws one frame, if `renderer.render` is not enough. */
  render?(frame: number): unknown;
  close?(): unknown;
}
