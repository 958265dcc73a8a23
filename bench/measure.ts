// The rows of the tables. This module runs in a process or a page of its own.
import { BoxTree } from '../src/index.js';
import { type Duels, duel } from './culler.js';
import {
  boxSet,
  boxTree,
  builtEachFrame,
  doubleTwinCalls,
  movingBoxes,
  setEach,
  sphereSet,
  twinCalls,
} from './ours.js';
import { bvhJs, bvhJsBuilder } from './peers/bvhJs.js';
import { objectBvh } from './peers/meshBvh.js';
import { typedArrayLoop } from './peers/plain.js';
import { threeBoxes, threeMovingBoxes, threeSetEach, threeSpheres } from './peers/three.js';
import { alternate, type Duel } from './race.js';
import { COUNT, type Scene, workloadFor } from './scenes.js';
import { randomWorkload, type Workload } from './workload.js';

export function culling(scene: Scene): Duels {
  const workload = workloadFor(scene);
  const tree = boxTree(workload);
  return {
    '`BoxSet` against three.js': duel(boxSet(workload), threeBoxes(workload)),
    '`SphereSet` against three.js': duel(sphereSet(workload), threeSpheres(workload)),
    '`BoxTree` against bvh.js': duel(tree, bvhJs(workload)),
    '`BoxTree` against `ObjectBVH`': duel(tree, objectBvh(workload)),
  };
}

export function otherWork(scene: Scene): Duels {
  const workload = workloadFor(scene);
  return {
    'A `boxInFrustum` call for each box, against three.js': duel(twinCalls(workload), threeBoxes(workload)),
    'The same from `cullkit/f64`': duel(doubleTwinCalls(workload), threeBoxes(workload)),
    '`set` for each box, then `cull`, against three.js': duel(setEach(workload), threeSetEach(workload)),
    '`setTransformed`, then `cull`, against three.js': duel(movingBoxes(workload), threeMovingBoxes(workload)),
    'No WebAssembly, against a typed-array loop': duel(boxSet(workload, { backend: 'js' }), typedArrayLoop(workload)),
  };
}

function changed(workload: Workload, change: (bound: number, id: number, index: number) => number): Workload {
  return { ...workload, boxes: workload.boxes.map((bound, i) => change(bound, Math.floor(i / 6), i % 6)) };
}

export function hardCases(): Duels {
  const plain = randomWorkload(COUNT);
  const sparse = randomWorkload(COUNT, 1);
  const strays = [NaN, Infinity, 3e38, 1e30];
  const set = (workload: Workload): Duel => duel(boxSet(workload), threeBoxes(workload));
  return {
    '10 boxes': set(randomWorkload(10)),
    '1,000 boxes': set(randomWorkload(1000)),
    'Half of the boxes visible': set(randomWorkload(COUNT, 50)),
    'A NaN, an infinite and two huge boxes': set(
      changed(plain, (bound, id, index) => (id < strays.length ? strays[id] * (index < 3 ? -1 : 1) : bound)),
    ),
    'Two clusters 1,000 times their size apart': set(
      changed(plain, (bound, id, index) => (id % 2 && index % 3 === 0 ? bound + 1e6 : bound)),
    ),
    'A new set for every cull': duel(builtEachFrame(plain), threeBoxes(plain)),
    'A set where a tree belongs: 1% visible, against bvh.js': duel(boxSet(sparse), bvhJs(sparse)),
    'A tree where a set belongs: `setTransformed`, then `cull`': duel(
      movingBoxes(plain, BoxTree),
      threeMovingBoxes(plain),
    ),
    '`BoxTree.from`, against building in bvh.js': alternate(
      { name: 'BoxTree', frames: 1, frame: () => BoxTree.from(plain.boxes).dispose() },
      { name: 'bvh.js', frame: bvhJsBuilder(plain) },
    ),
  };
}
