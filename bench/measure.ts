// What runs both in Node and in a browser.
import { BoxTree } from '../src/index.js';
import { type Culler, raceCullers, requireAgreement, visibleShare } from './culler.js';
import { boxSet, boxTree, movingBoxes, sphereSet, twinCalls } from './ours.js';
import { babylonBoxes, babylonSpheres } from './peers/babylon.js';
import { bvhJs, bvhJsBuilder } from './peers/bvhJs.js';
import { mathGlBoxes, mathGlSpheres } from './peers/mathGl.js';
import { memoryCopy, typedArrayLoop } from './peers/plain.js';
import { playCanvasBoxes, playCanvasSpheres } from './peers/playCanvas.js';
import { threeBoxes, threeMovingBoxes, threeSpheres } from './peers/three.js';
import { race, type Timing } from './race.js';
import { type Percentage, randomWorkload, type Workload } from './workload.js';

export type Target = 'boxes' | 'spheres' | 'tree' | 'build' | 'move' | 'twin';

/** Ours and the peer's time for each target, on 100,000 boxes of which a tenth are visible. */
export function measureTargets(): Record<Target, Timing[]> {
  const workload = randomWorkload(100_000);
  const [set, twin, three] = raceCullers([boxSet(workload), twinCalls(workload), threeBoxes(workload)], { rounds: 21 });
  const buildTheirs = bvhJsBuilder(workload);
  return {
    boxes: [set, three],
    twin: [twin, three],
    spheres: raceCullers([sphereSet(workload), threeSpheres(workload)], { rounds: 21 }),
    tree: raceCullers([boxTree(workload), bvhJs(workload)], { rounds: 21 }),
    move: raceCullers([movingBoxes(workload), threeMovingBoxes(workload)]),
    build: race([
      { name: 'BoxTree', frames: 1, frame: () => BoxTree.from(workload.boxes).dispose() },
      { name: 'bvh.js', frames: 1, frame: buildTheirs },
    ]),
  };
}

export interface Field {
  count: number;
  visible: number;
  timings: Timing[];
}

/** Babylon.js keeps some 2 KB of vectors for each box: a million do not fit in a default heap. */
const MOST_FOR_BABYLON = 100_000;

function measureField(count: number, floats: Float32Array, cullers: Culler[]): Field {
  requireAgreement(cullers);
  const timings = race([...cullers, memoryCopy(floats)], { rounds: count > 100_000 ? 3 : 5 });
  return { count, visible: visibleShare(cullers[0], count), timings };
}

export function measureBoxes(workload: Workload): Field {
  const ours = [boxTree, boxSet];
  const peers = [bvhJs, threeBoxes, playCanvasBoxes, babylonBoxes, mathGlBoxes, typedArrayLoop].filter(
    (peer) => peer !== babylonBoxes || workload.count <= MOST_FOR_BABYLON,
  );
  const cullers = [
    ...[...ours, ...peers].map((make) => make(workload)),
    ...ours.map((make) => make(workload, { backend: 'js' })),
  ];
  return measureField(workload.count, workload.boxes, cullers);
}

export function measureRandomBoxes(count: number, percentage: Percentage): Field {
  return measureBoxes(randomWorkload(count, percentage));
}

export function measureRandomSpheres(count: number): Field {
  const workload = randomWorkload(count);
  const cullers = [sphereSet, threeSpheres, playCanvasSpheres, babylonSpheres, mathGlSpheres].map((make) =>
    make(workload),
  );
  return measureField(count, workload.spheres, [...cullers, sphereSet(workload, { backend: 'js' })]);
}
