// A story plays out in the street over a few frames, once with stock three.js and once with a culler.
import type * as THREE from 'three';
import type { SceneCullerOptions } from '../../../../src/three/options.js';
import { SceneCuller } from '../../../../src/three/sceneCuller.js';
import {
  countDifferences,
  createPainter,
  type Kind,
  type Painter,
  type Picture,
  SIZE,
  webGLPainter,
} from '../painter.page.js';
import { createStreet, type Street } from '../street.page.js';

export const FRAMES = 4;

export type Stage = Street & { painter: Painter; culler?: SceneCuller; notes: unknown[] };

export interface Story {
  /** Runs before there is a culler. What it returns runs at the end. */
  setUp?(stage: Stage): unknown;
  /** Runs before each frame. */
  step?(stage: Stage, frame: number): unknown;
  paint?(stage: Stage): Promise<Picture> | Picture;
  options?(stage: Stage): SceneCullerOptions;
  /** For a `WebGLRenderer` of its own. */
  renderer?: object;
  only?: 'WebGLRenderer' | 'WebGPURenderer';
  /** How many draw calls the culler saves in the last frame. */
  saved: number;
  /** Whether stock three.js shows some red crate in the last frame. */
  showsCrate?: boolean;
  /** What `explain` must say: of the wall, of the sixth crate, or of the frame. */
  wall?: RegExp;
  crate?: RegExp;
  frame?: RegExp;
}

let shared: Painter;

export async function use(kind: Kind) {
  shared = await createPainter(kind);
}

function describeScene(scene: THREE.Object3D) {
  const lines: string[] = [];
  scene.traverse(({ type, visible, children, matrixWorld }) =>
    lines.push([type, visible, children.length, ...matrixWorld.elements].join()),
  );
  return lines;
}

const isRed = (pixel: number) => (pixel & 0xff) > 200 && (pixel & 0xffff00) === 0;

async function playOnce(story: Story, culled: boolean) {
  const painter = story.renderer ? webGLPainter(story.renderer) : shared;
  const stage: Stage = { ...createStreet(), painter, renderer: painter.renderer, culled, notes: [] };
  const cleanUp = await story.setUp?.(stage);
  const options = { occlusion: true, backOff: false, ...story.options?.(stage) };
  stage.culler = culled ? new SceneCuller(painter.renderer, stage.scene, options) : undefined;
  const pictures: Picture[] = [];
  try {
    for (let frame = 0; frame < FRAMES; frame++) {
      await story.step?.(stage, frame);
      pictures.push(await (story.paint?.(stage) ?? painter.paint(stage.scene, stage.camera)));
      stage.notes.push(describeScene(stage.scene));
    }
    const { culler, wall, crate } = stage;
    const said = culler && {
      wall: culler.explain(wall).whyNotHide ?? '',
      crate: culler.explain(crate).reason,
      frame: culler.explain(),
    };
    return { pictures, notes: stage.notes, said };
  } finally {
    stage.culler?.dispose();
    if (typeof cleanUp === 'function') cleanUp();
    if (story.renderer) painter.renderer.forceContextLoss();
    // An ArrayCamera leaves its last viewport behind.
    else if (painter.isWebGL) painter.resize(SIZE);
  }
}

export async function play(story: Story) {
  const [plain, culled] = [await playOnce(story, false), await playOnce(story, true)];
  return {
    differing: plain.pictures.map(({ pixels }, frame) => countDifferences(pixels, culled.pictures[frame].pixels)),
    saved: plain.pictures.at(-1).calls - culled.pictures.at(-1).calls,
    showsCrate: plain.pictures.at(-1).pixels.some(isRed),
    notes: [plain.notes, culled.notes],
    said: culled.said,
  };
}
