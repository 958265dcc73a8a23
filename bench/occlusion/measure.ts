import { getHeapSpaceStatistics } from 'node:v8';
import { median } from 'simple-statistics';
import { Box3, Frustum, Matrix4, Vector3 } from 'three';
import { BoxSet, BoxTree, Occluder, OcclusionBuffer, type SetOptions } from '../../src/index.js';
import { boxShape, globe, merge, rectangle, type Shape, surface, torus } from '../../test/src/occlusion/shapes.js';
import { type Contender, HEADINGS, race, type Timing } from '../race.js';
import type { Place } from './scenes.js';
import { sightFrom } from './sight.js';

/** The hidden boxes nearest the eye are the hard ones: most are behind one wall only, and close to it. */
export const NEAREST = 200;

const WARM_UP_MS = 600;

export type DrawWalls = (buffer: OcclusionBuffer) => void;

const boxesIn = (floats: Float32Array): Float32Array[] =>
  Array.from({ length: floats.length / 6 }, (_, i) => floats.subarray(6 * i, 6 * i + 6));
const occluderOf = ({ positions, indices }: Shape, doubleSided = false) =>
  new Occluder(positions, indices, { doubleSided });

/** Much of drawing runs a few times a frame, so the engine takes hundreds of frames to optimise it. */
function warmed(frame: (heading: number) => unknown): Contender['frame'] {
  const start = process.cpuUsage();
  for (let count = 0; process.cpuUsage(start).user < 1000 * WARM_UP_MS; count++) frame(count % HEADINGS);
  return frame;
}

export const asBoxes =
  ({ walls }: Place): DrawWalls =>
  (buffer) =>
    buffer.drawBoxes(walls);

/** A mesh and a matrix for each wall: a cube, or a double-sided square for a flat one. Faces have `cells` squares a side. */
export function asMeshes({ walls }: Place, maxTriangles: number, cells = 1): DrawWalls {
  const cube = occluderOf(boxShape([0, 0, 0, 1, 1, 1], cells));
  const square = (axis: number) => surface(cells, cells, (u, v) => [0, 1, 2].map((i) => [0, u, v][(i - axis + 3) % 3]));
  const squares = [0, 1, 2].map((axis) => occluderOf(square(axis), true));
  const candidates = boxesIn(walls).map(([x, y, z, ...far]) => {
    const size = [far[0] - x, far[1] - y, far[2] - z];
    const model = new Matrix4().makeScale(size[0] || 1, size[1] || 1, size[2] || 1).setPosition(x, y, z).elements;
    return { occluder: squares[size.indexOf(0)] ?? cube, model };
  });
  return (buffer) => buffer.drawBest(candidates, maxTriangles);
}

/** All walls in one mesh, with each face cut into `cells` by `cells` squares. */
export function asOneMesh({ walls }: Place, cells: number): DrawWalls {
  const occluder = occluderOf(merge(boxesIn(walls).map((box) => boxShape(box, cells))));
  return (buffer) => buffer.draw(occluder);
}

/** Of the boxes in the frustum that no ray reaches, the share that was culled: over all views, in the worst, and of the nearest. */
export function measureCulling(place: Place, drawWalls: DrawWalls, width: number, height: number) {
  const tree = BoxTree.from(place.items);
  const buffer = new OcclusionBuffer(width, height);
  const totals = { inFrustum: 0, hidden: 0, culled: 0, worst: 1, ofNearest: 0 };
  for (const view of place.views) {
    const isSeen = sightFrom(view, place);
    const inFrustum = [...tree.cull(view.planes)];
    buffer.begin(view.viewProjection);
    drawWalls(buffer);
    const kept = new Set(tree.cull(view.planes, buffer));
    const culled = inFrustum.filter((id) => !kept.has(id));
    const lost = culled.find((id, i) => i % 64 === 0 && isSeen(id));
    if (lost !== undefined) throw new Error(`Box ${lost} was culled, but can be seen from ${view.eye}.`);
    const missed = [...kept].filter((id) => !isSeen(id));
    const hidden = culled.length + missed.length;
    const distanceTo = (id: number): number =>
      Math.hypot(...view.eye.map((at, axis) => place.items[6 * id + axis] - at));
    const nearest = [...culled, ...missed]
      .map((id) => [distanceTo(id), id])
      .sort(([a], [b]) => a - b)
      .slice(0, NEAREST);
    totals.ofNearest += nearest.filter(([, id]) => !kept.has(id)).length / nearest.length / HEADINGS;
    totals.inFrustum += inFrustum.length;
    totals.hidden += hidden;
    totals.culled += culled.length;
    totals.worst = Math.min(totals.worst, culled.length / hidden);
  }
  return totals;
}

export function threeFrustum({ items, views }: Place): Contender {
  const boxes = boxesIn(items).map((box) => new Box3(new Vector3().fromArray(box), new Vector3().fromArray(box, 3)));
  const frusta = views.map((view) =>
    new Frustum().setFromProjectionMatrix(new Matrix4().fromArray(view.viewProjection)),
  );
  const ids = new Uint32Array(boxes.length);
  return {
    name: 'three.js',
    frame(heading) {
      const frustum = frusta[heading];
      let visible = 0;
      for (let i = 0; i < boxes.length; i++) if (frustum.intersectsBox(boxes[i])) ids[visible++] = i;
      return visible;
    },
  };
}

export interface Setup extends SetOptions {
  place: Place;
  drawWalls?: DrawWalls;
  /** Of 512 by 288. */
  scale?: number;
  isSet?: boolean;
}

/** The whole frame, and its first two steps alone. */
export function framesOf({ place, drawWalls = asBoxes(place), scale = 1, isSet, backend }: Setup) {
  const items = (isSet ? BoxSet : BoxTree).from(place.items, { backend });
  const buffer = new OcclusionBuffer(512 * scale, 288 * scale, { backend });
  function draw(heading: number): void {
    buffer.begin(place.views[heading].viewProjection);
    drawWalls(buffer);
  }
  function frame(heading: number): Uint32Array {
    draw(heading);
    return items.cull(place.views[heading].planes, buffer);
  }
  return { buffer, whole: { name: 'whole', frame: warmed(frame) }, drawing: { name: 'drawing', frame: draw } };
}

/** The bytes that a frame leaves for the garbage collector, once warm. */
export function garbageOf({ frame }: Contender): number {
  const used = (): number =>
    getHeapSpaceStatistics().find((space) => space.space_name === 'new_space')?.space_used_size ?? 0;
  const lap = (frames: number): number => {
    const before = used();
    for (let heading = 0; heading < frames; heading++) frame(heading);
    return used() - before;
  };
  // The median passes over a lap in which the collector ran. An empty lap gives what asking costs.
  const [full, empty] = [HEADINGS, 0].map((frames) => median(Array.from({ length: 7 }, () => lap(frames))));
  return (full - empty) / HEADINGS;
}

/** Boxes a second: those in the frustum of a full buffer, by `BoxSet.cull` less its frustum test, and one at a time. */
export function measureQueries(place: Place, scale: number): { inBulk: number; singly: number } {
  const set = BoxSet.from(place.items);
  const buffers = place.views.map(({ viewProjection }) => {
    const buffer = new OcclusionBuffer(512 * scale, 288 * scale);
    buffer.begin(viewProjection);
    buffer.drawBoxes(place.walls);
    return buffer;
  });
  const lists = place.views.map(({ planes }) => set.cull(planes).slice());
  const [bmin, bmax] = [new Float32Array(3), new Float32Array(3)];
  function askEach(heading: number): void {
    for (const id of lists[heading].subarray(0, 2000)) {
      for (let axis = 0; axis < 3; axis++) bmin[axis] = place.items[6 * id + axis];
      for (let axis = 0; axis < 3; axis++) bmax[axis] = place.items[6 * id + axis + 3];
      buffers[heading].boxVisible(bmin, bmax);
    }
  }
  const [both, frustum, each] = race([
    { name: 'both', frame: (heading) => set.cull(place.views[heading].planes, buffers[heading]) },
    { name: 'frustum', frame: (heading) => set.cull(place.views[heading].planes) },
    { name: 'each', frame: askEach },
  ]);
  const mean = (most: number): number => lists.reduce((sum, ids) => sum + Math.min(ids.length, most), 0) / HEADINGS;
  return { inBulk: (1000 * mean(Infinity)) / (both.ms - frustum.ms), singly: (1000 * mean(2000)) / each.ms };
}

const hills = (cells: number): Shape =>
  surface(cells, cells, (u, v) => [4 * u - 2, 0.15 * Math.sin(19 * u) * Math.cos(23 * v) - 0.5, 2 - 4 * v]);

export const MESHES: Record<string, () => Shape> = {
  Wall: () => rectangle(-1.5, -1, 1.5, 1, 0, 16),
  Sphere: () => globe(32, 16),
  Torus: () => torus(100, 50),
  Hills: () => hills(224),
};

/** Begins a frame and draws one mesh that fills much of the screen, as it turns. */
export function measureMesh(
  shape: Shape,
  scale: number,
  simplify = false,
): { triangles: number; setUp: Timing; frame: Timing } {
  const make = (): Occluder => new Occluder(shape.positions, shape.indices, { simplify });
  const occluder = make();
  const buffer = new OcclusionBuffer(512 * scale, 288 * scale);
  const projection = new Matrix4().makePerspective(-0.1, 0.1, 0.056, -0.056, 0.1, 100).elements;
  const models = Array.from(
    { length: HEADINGS },
    (_, heading) => new Matrix4().makeRotationY((heading / HEADINGS - 0.5) * 2).setPosition(0, 0, -3).elements,
  );
  function frame(heading: number): void {
    buffer.begin(projection);
    buffer.draw(occluder, models[heading]);
  }
  // Apart, so that the garbage of the one is not collected during the other.
  const [drawing] = race([{ name: 'frame', frame: warmed(frame) }]);
  const [setUp] = race([{ name: 'set-up', frames: 1, frame: make }], { rounds: 5 });
  return { triangles: occluder.triangles, setUp, frame: drawing };
}
