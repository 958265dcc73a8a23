import type { Object3D, Scene } from 'three';
import type { SceneCullerStats } from '../scene/stats.js';
import { checkRenderer, checkSceneOptions, type SceneCullerOptions } from './options.js';
import type { Renderer } from './renderer/pass.js';
import { RendererHooks } from './renderer/RendererHooks.js';
import { CulledScene } from './scene/CulledScene.js';

/**
 * Makes a renderer spend less on a scene, for the same picture: each camera, mirror and shadow is shown only what it
 * can see. Go on using the scene as before: there is nothing to call each frame.
 */
export class SceneCuller {
  /** What each test dropped from the last picture. The object stays the same. */
  readonly stats: Readonly<SceneCullerStats>;
  #culled: CulledScene | undefined;
  readonly #remove: () => void;

  /** @param renderer A `WebGLRenderer` or a `WebGPURenderer`. Any other renderer draws the scene as ever. */
  constructor(renderer: Renderer, scene: Scene, options: SceneCullerOptions = {}) {
    checkRenderer('SceneCuller', renderer);
    if (!scene?.isScene) throw new TypeError('SceneCuller: the second argument must be a Scene.');
    checkSceneOptions(options);
    const hooks = RendererHooks.of(renderer);
    if (hooks.has(scene)) throw new Error('SceneCuller: this scene has a culler already. Dispose of that first.');
    this.#culled = new CulledScene(scene, options);
    this.stats = this.#culled.stats;
    this.#remove = hooks.addScene(scene, this.#culled);
  }

  /** With `static`, says that an object, or something under it, has moved or changed shape. Otherwise it is not needed. */
  update(object: Object3D): void {
    if (!object?.isObject3D) throw new TypeError('SceneCuller.update: the argument must be the object that has moved.');
    this.#culled?.mirror.noteChange(object);
  }

  /** Frees what the culler made, and gives the scene back to three.js. */
  readonly dispose = (): void => {
    if (!this.#culled) return;
    this.#remove();
    this.#culled.dispose();
    this.#culled = undefined;
  };
}
