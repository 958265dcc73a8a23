// Runs in the browser.
import type { Scene as Layout } from '../../harness/shared/scene.js';
import { HEADINGS, type Timing } from '../race.js';
import { batchEntrants } from './batches.js';
import { SCENE_CULLERS, type SetUp } from './sceneCullers.js';
import { ASPECT, block, city, fromLayout, openAir, swarm, type World } from './scenes.js';
import { createRenderer, dropDrawCalls, type Entrant, raceFrames, requireSamePicture } from './stage.js';

const HEIGHT = 288;
const WORLDS = { city, openAir, block, swarm };

export interface SceneResult extends Timing {
  /** In a frame, over all headings. */
  drawCalls: number;
}

export function enter(name: string, world: World): Entrant {
  const renderer = createRenderer(ASPECT * HEIGHT, HEIGHT);
  const beforeRender = SCENE_CULLERS[name](renderer, world);
  const frame = (heading: number): void => {
    world.advance(heading);
    beforeRender?.();
    renderer.render(world.scene, world.camera);
  };
  return { name, renderer, frame };
}

/** @param frames How many of the headings each turn takes. */
export function measureScene(
  source: [name: keyof typeof WORLDS, meshes: number, sight?: number] | Layout,
  names: string[],
  frames = HEADINGS,
): SceneResult[] {
  const create = (): World => (Array.isArray(source) ? WORLDS[source[0]](source[1], source[2]) : fromLayout(source));
  const entrants = names.map((name) => ({ ...enter(name, create()), frames }));
  requireSamePicture(entrants);
  const drawCalls = entrants.map(({ renderer, frame }) => {
    renderer.info.autoReset = false;
    renderer.info.reset();
    for (let heading = 0; heading < frames; heading++) frame(heading);
    renderer.info.autoReset = true;
    return renderer.info.render.calls / frames;
  });
  return raceFrames(entrants).map((timing, i) => ({ ...timing, drawCalls: drawCalls[i] }));
}

export function measureBatches(): Timing[] {
  const entrants = batchEntrants();
  requireSamePicture(entrants);
  return raceFrames(entrants);
}

export interface Cost {
  ms: number;
  bytes: number;
}

/** Needs Chromium's flags for `gc` and for precise memory. The figure takes in typed arrays and WebAssembly's memory. */
async function bytesInUse(): Promise<number> {
  for (let i = 0; i < 2; i++) {
    (globalThis as unknown as { gc(): void }).gc();
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  return (performance as unknown as { memory: { usedJSHeapSize: number } }).memory.usedJSHeapSize;
}

/** The time to set up and draw the first frame, in a city that three.js has drawn before, and the memory that stays. */
export async function measureSetUp(meshes: number, name: string): Promise<Cost> {
  const [world, renderer] = [city(meshes), createRenderer(ASPECT * HEIGHT, HEIGHT)];
  dropDrawCalls(renderer);
  const lap = (beforeRender?: ReturnType<SetUp>, headings = HEADINGS): void => {
    for (let heading = 0; heading < headings; heading += 4) {
      world.advance(heading);
      beforeRender?.();
      renderer.render(world.scene, world.camera);
    }
  };
  lap();
  const before = await bytesInUse();
  const start = performance.now();
  const beforeRender = SCENE_CULLERS[name](renderer, world);
  lap(beforeRender, 1);
  const ms = performance.now() - start;
  lap(beforeRender);
  const bytes = (await bytesInUse()) - before;
  // Keeps all of it alive until now.
  lap(beforeRender, 1);
  renderer.forceContextLoss();
  return { ms, bytes };
}
