// The promise of OcclusionBuffer as a property, for the tests and the soak.
import { BoxSet, BoxTree, type DepthRange, Occluder, OcclusionBuffer, SphereSet } from '../../../src/index.js';
import {
  add,
  type Camera,
  dot,
  FLOAT64,
  IDENTITY,
  type Matrix,
  multiply,
  Random,
  randomCamera,
  randomDirection,
  randomRotation,
  rotation,
  scale,
  scaling,
  subtract,
  transform,
  translation,
  transpose,
  type Vector,
} from '../../oracle/index.js';
import { Triangles } from './rays.js';
import { boxShape, halves, pieceShape, randomShape, type Shape } from './shapes.js';

const SIZES = [
  [1, 1],
  [7, 5],
  [16, 16],
  [33, 61],
  [64, 36],
  [128, 72],
  [250, 130],
];
/** Planes that keep everything. */
export const EVERYWHERE = Array.from({ length: 24 }, (_, i) => (i % 4 === 3 ? 1e38 : 0));

export interface Scene {
  camera: Camera;
  meshes: { shape: Shape; model: Matrix; doubleSided: boolean; simplify: boolean; planes: Vector[] }[];
  boxes: number[][];
  /** Points in slits, relative to the eye. */
  gaps: Vector[];
}

/** The point of view space that is at u and v of the screen and at this distance. */
export function inView({ lens }: Camera, u: number, v: number, distance: number): Vector {
  const spread = lens.orthographic ? 1 : distance / lens.near;
  return [
    (lens.left + u * (lens.right - lens.left)) * spread,
    (lens.bottom + v * (lens.top - lens.bottom)) * spread,
    -distance,
  ];
}

const farOf = ({ lens }: Camera) => Math.min(lens.far, 1e4 * lens.near);

/** Anywhere in view, across the near plane or round the eye; of any size; facing the eye or edge-on to it. */
function randomModel(random: Random, camera: Camera, isUpright: boolean): Matrix {
  const distance = random.magnitude(camera.lens.near / 2, farOf(camera));
  const centre = inView(camera, random.next(), random.next(), distance);
  const across = inView(camera, 1, 0, distance)[0] - inView(camera, 0, 0, distance)[0];
  const size = across * random.magnitude(0.03, 3);
  const sizes = [0, 1, 2].map(() => size * (random.chance(0.8) ? 1 : random.magnitude(0.01, 10)));
  const place = translation(add(camera.eye, transform(camera.orientation, centre)));
  if (isUpright) return multiply(place, scaling(sizes));
  const grazing = Math.atan2(centre[0], centre[2]) + Math.PI / 2 + random.sign() * random.magnitude(1e-9, 0.1);
  const turn = random.pick([IDENTITY, randomRotation(random), randomRotation(random), rotation(1, grazing)]);
  const stretch = scaling(sizes.map((side) => (random.chance(0.1) ? -side : side)));
  return multiply(place, multiply(multiply(camera.orientation, turn), stretch));
}

export function randomScene(random: Random, mayClip = true): Scene {
  const camera = randomCamera(random, FLOAT64);
  const scene: Scene = { camera, meshes: [], boxes: [], gaps: [] };
  for (let count = random.integer(1, 4); count > 0; count--) {
    const kind = random.pick(['mesh', 'mesh', 'mesh', 'two meshes', 'two boxes']);
    const model = randomModel(random, camera, kind === 'two boxes');
    const doubleSided = random.chance(0.3);
    const place = (point: Vector) => transform(model, point).slice(0, 3);
    const { pieces, gaps } = halves(random);
    const shapes =
      kind === 'mesh' ? [randomShape(random)] : pieces.map((piece) => pieceShape(piece, random.pick([1, 1, 2])));
    const simplify = random.chance(0.5);
    const planes = Array.from({ length: mayClip ? random.pick([0, 0, 0, 1, 2]) : 0 }, () => {
      const normal = randomDirection(random);
      return [...normal, -dot(normal, place(scale(randomDirection(random), random.next())))];
    });
    if (kind === 'two boxes')
      scene.boxes.push(...pieces.map((box) => [...place(box.slice(0, 3)), ...place(box.slice(3))]));
    else scene.meshes.push(...shapes.map((shape) => ({ shape, model, doubleSided, simplify, planes })));
    for (const gap of kind === 'mesh' ? (shapes[0].gaps ?? []) : gaps)
      scene.gaps.push(subtract(place(gap), camera.eye));
  }
  return scene;
}

export function drawScene(buffer: OcclusionBuffer, { camera, meshes, boxes }: Scene, byBudget = false): void {
  const candidates = meshes.map(({ shape, model, doubleSided, simplify, planes }) => ({
    occluder: new Occluder(shape.positions, shape.indices, { doubleSided, simplify }),
    model,
    clippingPlanes: planes.flat(),
  }));
  buffer.begin(camera.vp, camera.lens.depthRange as DepthRange);
  if (byBudget) buffer.drawBest(candidates, 150);
  else for (const candidate of candidates) buffer.drawCandidates([candidate], Infinity);
  buffer.drawBoxes(boxes.flat());
}

export function trianglesOf({ camera, meshes, boxes }: Scene): Triangles {
  const triangles = new Triangles(camera.eye);
  for (const { shape, model, doubleSided, planes } of meshes) triangles.add(shape, model, doubleSided, planes);
  for (const box of boxes) triangles.add(boxShape(box), IDENTITY, false);
  return triangles;
}

/** Where on the screen to cast a ray: through a slit, just beside an edge or a vertex, at the border, or anywhere. */
function randomAim(random: Random, { camera, gaps }: Scene, { numbers }: Triangles, toView: Matrix): Vector {
  const way = random.next();
  if (way < 0.2 || !numbers.length) return [random.next(), random.next()];
  if (way < 0.25) return [random.pick([0, 1, random.next()]), random.pick([0, 1, random.next()])];
  let point = random.pick(gaps);
  let offset = 0;
  if (way > 0.45 || !point) {
    const triangle = 10 * random.integer(0, numbers.length / 10 - 1);
    const corner = random.integer(0, 2);
    const share = random.chance(0.3) ? 0 : random.next();
    const [from, to] = [triangle + 3 * corner, triangle + 3 * ((corner + 1) % 3)];
    point = [0, 1, 2].map((axis) => numbers[from + axis] * (1 - share) + numbers[to + axis] * share);
    offset = random.magnitude(1e-7, 1e-2);
  }
  const [x, y, z] = transform(toView, point);
  const [left, bottom] = inView(camera, 0, 0, -z);
  const [right, top] = inView(camera, 1, 1, -z);
  const aim = [(x - left) / (right - left), (y - bottom) / (top - bottom)];
  return aim
    .map((share) => share + offset * random.between(-1, 1))
    .map((share) => (share >= 0 && share <= 1 ? share : random.next()));
}

const buffers = new Map<string, OcclusionBuffer>();

/** Buffers are used again, so that what one frame leaves behind would show in the next. */
function bufferFor(random: Random, backend: 'simd' | 'js'): OcclusionBuffer {
  const [width, height] = random.pick(SIZES);
  const key = `${width} ${height} ${backend}`;
  if (!buffers.has(key)) buffers.set(key, new OcclusionBuffer(width, height, { backend }));
  return buffers.get(key) as OcclusionBuffer;
}

/**
 * Draws one random scene and casts rays into it. Whatever holds a point that a ray reaches must be visible.
 * @returns How many such points were checked. And of the points well behind a hit, how many were hidden.
 */
export function checkPromise(seed: number, index: number, rays: number) {
  const random = new Random(seed, index);
  const scene = randomScene(random);
  const { camera } = scene;
  const { lens, eye, orientation } = camera;
  const buffer = bufferFor(random, index % 8 ? 'simd' : 'js');
  drawScene(buffer, scene, random.chance(0.2));

  const triangles = trianglesOf(scene);
  const toView = transpose(orientation);
  const counts = { reached: 0, behind: 0, hidden: 0 };
  const where = `Seed ${seed}, scene ${index} (${buffer.width} by ${buffer.height}, ${buffer.backend}, ${camera.kind})`;
  const [boxes, spheres]: number[][] = [[], []];
  for (let ray = 0; ray < rays; ray++) {
    const [u, v] = randomAim(random, scene, triangles, toView);
    const atEye = inView(camera, u, v, 0);
    const step = subtract(inView(camera, u, v, 1), atEye);
    const nearness = 1 - (lens.tilt ? lens.tilt[0] * step[0] + lens.tilt[1] * step[1] : 0);
    const [near, far] = [lens.near / nearness, farOf(camera)];
    if (!(near > 0 && near < far)) continue;
    const [start, direction] = [transform(orientation, atEye), transform(orientation, step)].map((p) => p.slice(0, 3));
    const pointAt = (distance: number) => add(eye, add(start, scale(direction, distance)));
    const hit = triangles.firstHit(start, direction, near * (1 - 1e-9));

    const point = pointAt(Math.min(hit, far));
    const size = random.chance(0.6) ? 0 : Math.min(hit, far) * random.magnitude(1e-6, 0.3);
    const isBox = random.chance(0.7);
    const item = isBox
      ? [-size, size].flatMap((reach) => point.map((at) => at + reach * random.next()))
      : [...add(point, scale(randomDirection(random), size)), size];
    if (!(isBox ? buffer.boxVisible(item.slice(0, 3), item.slice(3)) : buffer.sphereVisible(item.slice(0, 3), size))) {
      throw new Error(`${where}: hid what ray ${ray}, at ${u}, ${v}, reaches.`);
    }
    (isBox ? boxes : spheres).push(...item);
    counts.reached++;
    if (2 * hit < far && ray % 8 === 0) {
      counts.behind++;
      if (!buffer.boxVisible(pointAt(2 * hit), pointAt(2 * hit))) counts.hidden++;
    }
  }
  for (const set of [(index & 1 ? BoxSet : BoxTree).from(boxes), SphereSet.from(spheres)]) {
    if (set.cull(EVERYWHERE, buffer).length < set.size) throw new Error(`${where}: a set lost what a ray reaches.`);
    set.dispose();
  }
  return counts;
}
