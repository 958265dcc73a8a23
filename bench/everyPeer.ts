// Runs in a process of its own. It is apart from measure.ts because the engines take a while to load.
import { requireAgreement, visibleShare } from './culler.js';
import { boxSet, boxTree } from './ours.js';
import { babylonBoxes } from './peers/babylon.js';
import { bvhJs } from './peers/bvhJs.js';
import { mathGlBoxes } from './peers/mathGl.js';
import { objectBvh } from './peers/meshBvh.js';
import { typedArrayLoop } from './peers/plain.js';
import { playCanvasBoxes } from './peers/playCanvas.js';
import { threeBoxes } from './peers/three.js';
import { alternate } from './race.js';
import { type Scene, workloadFor } from './scenes.js';

export interface Field {
  count: number;
  visible: number;
  /** The time of a frame, by the contender's name. */
  times: Record<string, number>;
}

/** Each takes turns with three.js, which stands for the rest of a frame. */
export function everyPeer(scene: Scene): Field {
  const workload = workloadFor(scene);
  const three = threeBoxes(workload);
  const times: Record<string, number> = {};
  for (const make of [
    boxTree,
    boxSet,
    () => boxTree(workload, { backend: 'js' }),
    () => boxSet(workload, { backend: 'js' }),
    ...[bvhJs, objectBvh, typedArrayLoop, threeBoxes, playCanvasBoxes, mathGlBoxes, babylonBoxes],
  ]) {
    const culler = make(workload);
    requireAgreement([three, culler]);
    times[culler.name] = alternate(culler, three).ours;
  }
  return { count: workload.count, visible: visibleShare(three, workload.count), times };
}
