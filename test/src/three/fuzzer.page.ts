// Edits two copies of a random town alike, one of them under a culler, and compares their pictures and scene graphs.
import type * as THREE from 'three';
import type { SceneCullerOptions } from '../../../src/three/options.js';
import { SceneCuller } from '../../../src/three/sceneCuller.js';
import { countDifferences, type Painter, randomFrom } from './painter.page.js';
import { createTown, type Town } from './town.page.js';
import { EDITS, EVERYDAY_EDITS, type Stage, WEBGL_EDITS } from './townEdits.page.js';

const ALL_EDITS = { ...EVERYDAY_EDITS, ...EDITS, ...WEBGL_EDITS };

/** Each step has a seed of its own, so that leaving one out changes no other. */
interface Step {
  frame: number;
  edit: string;
  seed: number;
}

/** All that a user can see of a scene's objects, but for the ids that differ between two copies. */
function describeScene(scene: THREE.Object3D): string[] {
  const lines: string[] = [];
  scene.traverse((object) => {
    const {
      type,
      visible,
      frustumCulled,
      children,
      matrixWorld,
      matrix,
      matrixWorldAutoUpdate,
      matrixWorldNeedsUpdate,
    } = object;
    // three.js listens to the objects that it draws.
    const keys = Object.keys(object).filter((key) => key !== '_listeners');
    const values = [
      type,
      visible,
      frustumCulled,
      matrixWorldAutoUpdate,
      matrixWorldNeedsUpdate,
      Reflect.get(object, 'count'),
    ];
    lines.push([...values, children.length, ...matrix.elements, ...matrixWorld.elements, ...keys].join());
  });
  return lines;
}

/** Returns a function that makes a frame's edits, after those that earlier ones left for it. */
function editorOf(town: Town, moved: Stage['moved']) {
  const pending: { frame: number; act: () => void }[] = [];
  return (frame: number, steps: Step[]) => {
    for (const { act } of pending.filter((each) => each.frame === frame).reverse()) act();
    for (const { edit, seed } of steps) {
      town.reseed(seed);
      const later = (act, frames = Math.floor(town.random(1, 6))) => pending.push({ frame: frame + frames, act });
      ALL_EDITS[edit]({ ...town, moved, later });
    }
  };
}

async function play(painter: Painter, seed: number, frames: number, steps: Step[], options: SceneCullerOptions) {
  const { renderer } = painter;
  const [plain, culled] = [false, true].map((each) => createTown(seed, painter, each));
  const culler = new SceneCuller(renderer, culled.scene, options);
  const editors = [editorOf(plain, () => {}), editorOf(culled, (object) => options.static && culler.update(object))];
  Object.assign(renderer, { sortObjects: seed % 4 !== 3, localClippingEnabled: true });
  const result = {
    differing: 0,
    differingObjects: 0,
    occluded: 0,
    outsideFrustum: 0,
    callsSaved: 0,
    trianglesSaved: 0,
    mostColors: 0,
  };
  const differences: string[] = [];
  let frame = 0;
  for (; frame < frames && result.differing + result.differingObjects === 0; frame++) {
    const now = steps.filter((step) => step.frame === frame);
    for (const edit of editors) edit(frame, now);
    const expected = await painter.paint(plain.scene, plain.camera);
    const actual = await painter.paint(culled.scene, culled.camera);
    const [before, after] = [plain, culled].map(({ scene, seen }) => [String(seen.splice(0)), ...describeScene(scene)]);
    result.differing += countDifferences(expected.pixels, actual.pixels);
    differences.push(...before.flatMap((line, i) => (line === after[i] ? [] : `${line}\nbut was\n${after[i]}`)));
    result.differingObjects = differences.length;
    result.occluded += culler.stats.occluded;
    result.outsideFrustum += culler.stats.outsideFrustum;
    result.callsSaved += expected.calls - actual.calls;
    result.trianglesSaved += expected.triangles - actual.triangles;
    result.mostColors = Math.max(result.mostColors, new Set(expected.pixels).size);
  }
  for (const each of [culler, ...culled.own]) each.dispose();
  Object.assign(renderer, { sortObjects: true, localClippingEnabled: false, clippingPlanes: [] });
  return { ...result, frames: frame, firstDifference: differences[0] };
}

/** `choose` names the edits of one frame. */
function planSteps(seed: number, frames: number, choose: (random) => string[]): Step[] {
  const random = randomFrom(seed + 0.5e6);
  return Array.from({ length: frames }, (_, frame) =>
    [...(frame === 0 ? ['the camera jumps'] : []), ...choose(random)].map((edit) => ({
      frame,
      edit,
      seed: Math.floor(random(0, 2 ** 31)),
    })),
  ).flat();
}

function someOf(table: object, count: number, random): string[] {
  const names = Object.keys(table);
  return Array.from({ length: count }, () => names[Math.floor(random(0, names.length))]);
}

/** The camera jumps in each frame, among edits that keep the gain. */
export function compareTowns(painter: Painter, seed: number, frames: number, options: SceneCullerOptions) {
  const steps = planSteps(seed, frames, (random) => ['the camera jumps', ...someOf(EVERYDAY_EDITS, 12, random)]);
  return play(painter, seed, frames, steps, options);
}

/** Any edit, between frames and inside them, with still frames among them. A failure comes with the fewest steps that show it. */
export async function fuzz(painter: Painter, seed: number, frames: number, options: SceneCullerOptions) {
  let steps = planSteps(seed, frames, (random) => {
    const count = Math.floor(random(-1, 5));
    return [
      ...(random(0, 1) < 0.15 ? ['the camera jumps'] : []),
      ...someOf(EVERYDAY_EDITS, Math.max(count - 1, 0), random),
      ...someOf(painter.isWebGL ? { ...EDITS, ...WEBGL_EDITS } : EDITS, Math.max(count, 0), random),
    ];
  });
  const isWrong = ({ differing, differingObjects }) => differing + differingObjects > 0;
  const result = await play(painter, seed, frames, steps, options);
  if (!isWrong(result)) return { ...result, failingSteps: [] };

  steps = steps.filter(({ frame }) => frame < result.frames);
  for (let size = steps.length >> 1; size > 0; size >>= 1) {
    for (let at = steps.length - size; at >= 0; at -= size) {
      const fewer = steps.toSpliced(at, size);
      if (isWrong(await play(painter, seed, result.frames, fewer, options))) steps = fewer;
    }
  }
  return { ...result, failingSteps: steps.map(({ frame, edit }) => `frame ${frame} of ${result.frames}: ${edit}`) };
}
