import type { Camera, Material, Object3D, Scene } from 'three';
import type { Explanation } from '../scene/explain.js';
import type { SceneCullerStats } from '../scene/stats.js';
import { checkRenderer, checkSceneOptions, type SceneCullerOptions } from './options.js';
import type { Renderer } from './renderer/pass.js';
import { RendererHooks } from './renderer/RendererHooks.js';
import { CulledScene } from './scene/CulledScene.js';
import { explainFrame, explainObject, unexplained } from './scene/explain.js';

/** The counts of one pass over the scene. */
export interface PassStats extends SceneCullerStats {
  /** A nested pass starts while another is being drawn, as a mirror's does. */
  kind: 'camera' | 'nested' | 'shadow';
  /** The camera that it was rendered with. */
  camera: Camera;
  /** The scene's `overrideMaterial` during the pass. */
  overrideMaterial: Material | null;
}

const DISPOSED = 'The culler has been disposed. Make a new one.';

/**
 * Makes a renderer spend less on a scene, for the same rendered image: each camera, mirror and shadow map is given only
 * what it can see. Go on using the scene as before: there is nothing to call each frame.
 */
export class SceneCuller {
  /**
   * The counts of the last frame's main pass. That is the one in which objects have their own materials, and not a
   * normal, outline, mirror or shadow pass. The object stays the same. While the culler backs off from a whole scene, the
   * counts are those of the last frame that it culled.
   */
  readonly stats: Readonly<SceneCullerStats>;
  readonly #renderer: Renderer;
  #culled: CulledScene | undefined;
  readonly #remove: () => void;

  /** @param renderer A `WebGLRenderer` or a `WebGPURenderer`. Any other renderer draws the scene as ever. */
  constructor(renderer: Renderer, scene: Scene, options: SceneCullerOptions = {}) {
    checkRenderer('SceneCuller', renderer);
    if (!scene?.isScene) throw new TypeError('SceneCuller: the second argument must be a Scene.');
    checkSceneOptions(options);
    const hooks = RendererHooks.of(renderer);
    if (hooks.has(scene)) throw new Error('SceneCuller: this scene has a culler already. Dispose of that first.');
    this.#renderer = renderer;
    this.#culled = new CulledScene(scene, options);
    this.stats = this.#culled.stats;
    this.#remove = hooks.addScene(scene, this.#culled);
  }

  /** The counts of every pass of the last frame, in the order that they began. */
  get passes(): PassStats[] {
    return (this.#culled?.log.passes ?? []).map(({ view: { kind, camera, overrideMaterial }, stats }) => ({
      kind,
      camera: camera as Camera,
      overrideMaterial: overrideMaterial as Material | null,
      ...stats,
    }));
  }

  /** @internal */
  get parts(): { renderer: Renderer; culled: CulledScene | undefined } {
    return { renderer: this.#renderer, culled: this.#culled };
  }

  /** With `static`, says that an object or its descendants have moved or changed shape. Otherwise it is not needed. */
  update(object: Object3D): void {
    if (!object?.isObject3D) throw new TypeError('SceneCuller.update: the argument must be the object that has moved.');
    this.#culled?.mirror.noteChange(object);
  }

  /** Text about each pass of the last frame: what it dropped, and what turned occlusion off or cost the most. */
  explain(): string;
  /** What became of an object in the last frame's main pass, whether it may hide others, and why. */
  explain(object: Object3D): Explanation;
  explain(...args: [Object3D?]): string | Explanation {
    const culled = this.#culled;
    if (args.length === 0) return culled ? explainFrame(culled) : DISPOSED;
    const [object] = args;
    if (!object?.isObject3D)
      throw new TypeError(`SceneCuller.explain: the argument must be an object of the scene, not ${object}.`);
    return culled ? explainObject(culled, this.#renderer, object) : unexplained(DISPOSED);
  }

  /**
   * A picture of the main pass's occlusion buffer, for `putImageData`. Nearer is lighter, and black is where nothing is
   * hidden. There is none if occlusion was off in that pass.
   * @param eye Which camera of an `ArrayCamera`.
   */
  readOcclusionImage(eye = 0): ImageData | undefined {
    const buffer = this.#culled?.log.main?.buffers[eye];
    return buffer && new ImageData(buffer.readImage(), buffer.width, buffer.height);
  }

  /** Frees what the culler made, and gives the scene back to three.js. */
  readonly dispose = (): void => {
    if (!this.#culled) return;
    this.#remove();
    this.#culled.dispose();
    this.#culled = undefined;
  };
}
