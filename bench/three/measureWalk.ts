// Runs in the browser.
import type { WebGLRenderer } from 'three';
import { SCENE_CULLERS, SHADOW_CULLERS } from './sceneCullers.js';
import { createRenderer, dropDrawCalls, readPixels, requireSamePixels, restoreDrawCalls } from './stage.js';
import { loadTour, type Tour, type TourSource } from './walks.js';

const SIZE = [512, 288] as const;
/** Each entrant draws this many frames, and then it is the next one's turn. */
const TURN = 12;

export interface WalkResult {
  /** Means over the first lap, so what the culler needs to learn of the scene counts against it. */
  drawCalls: number;
  triangles: number;
  /** The main thread's time for each frame of the first lap, which sets up, and of a later one. */
  firstLap: number[];
  lastLap: number[];
  /** The time until the pixels can be read, for each frame that was really drawn. */
  drawn: number[];
}

class Walker {
  readonly result: WalkResult = { drawCalls: 0, triangles: 0, firstLap: [], lastLap: [], drawn: [] };
  private readonly renderer: WebGLRenderer = createRenderer(...SIZE);
  private beforeRender: (() => void) | undefined;

  constructor(
    readonly name: string,
    private readonly tour: Tour,
  ) {
    this.renderer.shadowMap.enabled = true;
    dropDrawCalls(this.renderer);
    // Compiles the shaders and uploads the meshes, which is no part of what is compared.
    for (let frame = 0; frame < tour.frames; frame += 2 * TURN) this.time(frame);
  }

  start(): void {
    this.beforeRender = { ...SCENE_CULLERS, ...SHADOW_CULLERS }[this.name](this.renderer, this.tour);
  }

  time(frame: number): number {
    const { renderer, tour } = this;
    // Waits for the GPU process, so that no frame pays for the uploads of the one before.
    if (renderer.getContext().getError()) throw new Error('WebGL reported an error');
    const start = performance.now();
    tour.advance(frame);
    this.beforeRender?.();
    renderer.render(tour.scene, tour.camera);
    return performance.now() - start;
  }

  count(frame: number): void {
    const { result, renderer, tour } = this;
    result.firstLap.push(this.time(frame));
    result.drawCalls += renderer.info.render.calls / tour.frames;
    result.triangles += renderer.info.render.triangles / tour.frames;
  }

  draw(frame: number): Uint32Array {
    restoreDrawCalls(this.renderer);
    const ms = this.time(frame);
    const start = performance.now();
    const pixels = readPixels(this.renderer);
    this.result.drawn.push(ms + performance.now() - start);
    dropDrawCalls(this.renderer);
    return pixels;
  }

  dispose(): void {
    this.renderer.forceContextLoss();
  }
}

/**
 * Walks each entrant through a scene of its own, in turns.
 * @param pictures How many frames are really drawn and compared, in a lap of their own.
 */
export async function measureWalk(source: TourSource, names: string[], pictures: number): Promise<WalkResult[]> {
  const tours = await Promise.all(names.map(() => loadTour(source)));
  const walkers = names.map((name, i) => new Walker(name, tours[i]));
  const [{ frames }] = tours;
  function lap(step: (walker: Walker, frame: number) => unknown): void {
    for (let first = 0; first < frames; first += TURN) {
      for (const walker of walkers) for (let i = first; i < Math.min(first + TURN, frames); i++) step(walker, i);
    }
  }
  for (const walker of walkers) walker.start();
  lap((walker, frame) => walker.count(frame));
  lap((walker, frame) => walker.result.lastLap.push(walker.time(frame)));

  const colours = new Set<number>();
  // The driver compiles at its first real draw, so one more picture is drawn, and its time dropped.
  for (let picture = pictures ? -1 : 0; picture < pictures; picture++) {
    const frame = Math.floor(((Math.max(picture, 0) + 0.5) * frames) / pictures);
    let expected: Uint32Array | undefined;
    for (const walker of walkers) {
      // A culler learns from the frames before.
      for (let before = Math.max(frame - 3, 0); before < frame; before++) walker.time(before);
      const pixels = walker.draw(frame);
      expected ??= pixels;
      requireSamePixels(`${walker.name}, in frame ${frame},`, pixels, expected);
      if (picture < 0) walker.result.drawn.pop();
    }
    for (const pixel of expected ?? []) colours.add(pixel);
  }
  if (pictures && colours.size < 4) throw new Error('The walk shows next to nothing of the scene.');
  for (const walker of walkers) walker.dispose();
  return walkers.map(({ result }) => result);
}
