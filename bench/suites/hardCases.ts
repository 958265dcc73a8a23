import { markdownTable } from '../../scripts/docs/sections.js';
import { BoxSet, BoxTree } from '../../src/index.js';
import { type Culler, raceCullers } from '../culler.js';
import { formatRatio, formatTime } from '../format.js';
import { boxSet, boxTree, movingBoxes } from '../ours.js';
import { bvhJs } from '../peers/bvhJs.js';
import { typedArrayLoop } from '../peers/plain.js';
import { playCanvasBoxes } from '../peers/playCanvas.js';
import { boxesOf, frustaOf, threeBoxes, threeMovingBoxes } from '../peers/three.js';
import { type RaceOptions, speedUp } from '../race.js';
import type { Suite } from '../suite.js';
import { eachItem, randomWorkload, type Workload } from '../workload.js';

const COUNT = 100_000;

/** Every box gets new bounds by a call of its own, and then all are culled. */
function setOneByOne(workload: Workload): Culler[] {
  const { boxes, views } = workload;
  const sources = eachItem(boxes, 6, (box) => ({ min: box.slice(0, 3), max: box.slice(3) }));
  const set = BoxSet.from(boxes);
  const [objects, frusta, ids] = [boxesOf(boxes), frustaOf(workload), new Uint32Array(COUNT)];
  const ours = (heading: number): Uint32Array => {
    for (let i = 0; i < COUNT; i++) set.set(i, sources[i].min, sources[i].max);
    return set.cull(views[heading].planes);
  };
  const three = (heading: number): Uint32Array => {
    let visible = 0;
    for (let i = 0; i < COUNT; i++) {
      objects[i].min.fromArray(sources[i].min);
      objects[i].max.fromArray(sources[i].max);
      if (frusta[heading].intersectsBox(objects[i])) ids[visible++] = i;
    }
    return ids.subarray(0, visible);
  };
  return [
    { name: 'BoxSet', frame: ours },
    { name: 'three.js', frame: three },
  ];
}

/** A new set for every cull. */
function builtEachFrame(workload: Workload): Culler {
  return {
    name: 'BoxSet',
    frame(heading) {
      const set = BoxSet.from(workload.boxes);
      const ids = set.cull(workload.views[heading].planes);
      set.dispose();
      return ids;
    },
  };
}

function changed(workload: Workload, change: (bound: number, id: number, index: number) => number): Workload {
  return { ...workload, boxes: workload.boxes.map((bound, i) => change(bound, Math.floor(i / 6), i % 6)) };
}

function cases(): [string, () => Culler[], RaceOptions?][] {
  const plain = randomWorkload(COUNT);
  const [few, sparse] = [randomWorkload(10), randomWorkload(COUNT, 1)];
  const apart = changed(plain, (bound, id, index) => (id % 2 && index % 3 === 0 ? bound + 1e6 : bound));
  const strays = [NaN, Infinity, 3e38, 1e30];
  const awkward = changed(plain, (bound, id, index) =>
    id < strays.length ? strays[id] * (index < 3 ? -1 : 1) : bound,
  );
  const filler = new Uint8Array(128 * 2 ** 20);
  const cold = { rounds: 3, between: () => void filler.copyWithin(0, filler.length / 2) };
  return [
    ['10 boxes', () => [boxSet(few), threeBoxes(few)]],
    ['Every box moved by its own `set` call', () => setOneByOne(plain)],
    ['A new set for every cull', () => [builtEachFrame(plain), threeBoxes(plain)]],
    ['No WebAssembly', () => [boxSet(plain, { backend: 'js' }), playCanvasBoxes(plain)]],
    ['No WebAssembly', () => [boxSet(plain, { backend: 'js' }), typedArrayLoop(plain)]],
    ['A set where a tree belongs: still boxes, 1% visible', () => [boxSet(sparse), bvhJs(sparse)]],
    [
      'A tree where a set belongs: every box moved by its matrix',
      () => [{ ...movingBoxes(plain, BoxTree), name: 'BoxTree' }, threeMovingBoxes(plain)],
    ],
    ['Two clusters far apart, which one grid cannot resolve', () => [boxSet(apart), threeBoxes(apart)]],
    ['A NaN, an infinite and two huge boxes', () => [boxSet(awkward), threeBoxes(awkward)]],
    ['A NaN, an infinite and two huge boxes', () => [boxTree(awkward), threeBoxes(awkward)]],
    ['Caches emptied before each frame', () => [boxSet(plain), threeBoxes(plain)], cold],
    ['Caches emptied before each frame', () => [boxTree(plain), bvhJs(plain)], cold],
  ];
}

function verdictOf(ratio: number): string {
  if (Math.abs(ratio - 1) < 0.05) return 'level';
  return ratio < 1 ? `**${formatRatio(1 / ratio)} slower**` : `${formatRatio(ratio)} faster`;
}

export const hardCases: Suite = {
  name: 'hard-cases',
  async run() {
    const rows = cases().map(([situation, cullers, options]) => {
      const [ours, peer] = raceCullers(cullers(), options ?? { rounds: 5 });
      const verdict = verdictOf(speedUp(ours, peer).ratio);
      return [situation, ours.name, formatTime(ours.ms), peer.name, formatTime(peer.ms), verdict];
    });
    const markdown = markdownTable(['Situation', 'Ours', 'Time', 'Peer', 'Time', 'Ours is'], rows, [2, 4]);
    return [{ id: 'hard-cases', title: 'Where we lose, or win by less', markdown }];
  },
};
