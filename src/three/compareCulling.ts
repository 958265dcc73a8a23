import type { WebGLRenderer } from 'three';
import { isKnownRelease } from './release.js';
import { isWebGL, type Renderer } from './renderer/pass.js';
import { RendererHooks } from './renderer/RendererHooks.js';
import { readImage, waitForGpu } from './renderer/readBack.js';
import type { CulledScene } from './scene/CulledScene.js';
import type { SceneCuller } from './sceneCuller.js';

/** One frame without a culler and with it. */
export interface CullingComparison {
  /** How many pixels of the rendered image differ. It should be 0, unless `minPixels` is set. */
  differingPixels: number;
  /** Of all passes. */
  drawCalls: [without: number, withCuller: number];
  /** The median time of a frame, until the GPU has finished it. */
  milliseconds: [without: number, withCuller: number];
}

/** Shaders are compiled and occluders are made in the first frames. */
const WARM_UP_FRAMES = 4;
const MOST_ROUNDS = 15;
const FEWEST_ROUNDS = 3;
const LONGEST_TIMING_MS = 1500;

/**
 * Draws your frame without the culler and with it, and compares the two on this GPU. It blocks for a second or two.
 * The image is read from where your last render went: the canvas, or a render target.
 * @param render Draws one whole frame. It is called many times, and must draw the same each time.
 */
export async function compareCulling(culler: SceneCuller, render: () => unknown): Promise<CullingComparison> {
  const { renderer, culled } = culler?.parts ?? {};
  if (!renderer) throw new TypeError('compareCulling: the first argument must be a SceneCuller.');
  if (!culled) throw new Error('compareCulling: the culler has been disposed.');
  if (typeof render !== 'function') {
    throw new TypeError('compareCulling: the second argument must be a function that draws a frame.');
  }
  const frames = new Frames(renderer, culled, render);
  const { renders } = culled;
  for (let i = 0; i < WARM_UP_FRAMES; i++) await frames.draw(true);
  if (culled.renders === renders) {
    throw new Error("compareCulling: the function did not render the culler's scene with the culler's renderer.");
  }

  // No animation frame comes between these two, unless `render` itself waits for one.
  const withCuller = await frames.draw(true, true);
  const without = await frames.draw(false, true);
  const differingPixels = countDifferences(await without.image, await withCuller.image);

  const times: [number[], number[]] = [[], []];
  const end = performance.now() + LONGEST_TIMING_MS;
  for (let round = 0; round < MOST_ROUNDS && (round < FEWEST_ROUNDS || performance.now() < end); round++) {
    times[0].push(await frames.time(false));
    times[1].push(await frames.time(true));
  }
  // Without the culler, three.js has also moved what a static scene had not been told of.
  culler.update(culled.scene);
  return {
    differingPixels,
    drawCalls: [without.calls, withCuller.calls],
    milliseconds: [median(times[0]), median(times[1])],
  };
}

/** Four numbers for each pixel. */
type Image = ArrayLike<number> | undefined;

class Frames {
  constructor(
    private readonly renderer: Renderer,
    private readonly culled: CulledScene,
    private readonly render: () => unknown,
  ) {}

  async draw(isCulled: boolean, isRead = false): Promise<{ calls: number; image?: Promise<Image> }> {
    const { renderer, culled } = this;
    const { info } = renderer as WebGLRenderer;
    const { autoReset } = info;
    if (!isWebGL(renderer)) await startNodeFrame(renderer);
    info.autoReset = false;
    info.reset();
    culled.isPaused = !isCulled;
    // So that the time is that of a moving camera.
    culled.core.forget();
    try {
      await this.render();
      const calls = (info.render as { drawCalls?: number }).drawCalls ?? info.render.calls;
      return { calls, image: isRead ? readImage(renderer, RendererHooks.of(renderer).lastTarget) : undefined };
    } finally {
      info.autoReset = autoReset;
      culled.isPaused = false;
    }
  }

  async time(isCulled: boolean): Promise<number> {
    await waitForGpu(this.renderer);
    const start = performance.now();
    await this.draw(isCulled);
    await waitForGpu(this.renderer);
    return performance.now() - start;
  }
}

/** `WebGPURenderer` draws shadow maps and `pass()` nodes only once in each of its frames. */
async function startNodeFrame(renderer: Renderer): Promise<void> {
  const frame = (renderer as { _nodes?: { nodeFrame?: { frameId: number } } })._nodes?.nodeFrame;
  if (frame && isKnownRelease()) frame.frameId++;
  else await new Promise(requestAnimationFrame);
}

function countDifferences(a: Image = [], b: Image = []): number {
  let count = 0;
  for (let at = 0; at < Math.max(a.length, b.length); at += 4) {
    if ([0, 1, 2, 3].some((channel) => !Object.is(a[at + channel], b[at + channel]))) count++;
  }
  return count;
}

const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];
