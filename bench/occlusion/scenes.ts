import { Matrix4, PerspectiveCamera } from 'three';
import { DepthRange, frustumPlanes } from '../../src/index.js';
import { Random } from '../../test/oracle/random.js';
import { HEADINGS } from '../race.js';

export interface View {
  eye: number[];
  viewProjection: number[];
  planes: Float32Array;
}

/** Boxes, as min xyz and max xyz. */
export interface Place {
  walls: Float32Array;
  items: Float32Array;
  /** One for each heading, each from another spot. */
  views: View[];
}

const EYE_HEIGHT = 1.7;

function viewsFrom(spot: (heading: number) => number[], far: number): View[] {
  return Array.from({ length: HEADINGS }, (_, heading) => {
    const camera = new PerspectiveCamera(60, 16 / 9, 0.1, far);
    const [x, z] = spot(heading);
    camera.position.set(x, EYE_HEIGHT, z);
    camera.rotation.set(0.03, (2 * Math.PI * heading) / HEADINGS + 0.05, 0, 'YXZ');
    camera.updateMatrixWorld();
    const viewProjection = new Matrix4().multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse).elements;
    const planes = new Float32Array(24);
    frustumPlanes(viewProjection, DepthRange.NegativeOneToOne, planes);
    return { eye: camera.position.toArray(), viewProjection, planes };
  });
}

/** Small boxes on or just above the ground, none of which is inside a wall. */
function scatter(random: Random, count: number, reach: number, largest: number, isFree: (box: number[]) => boolean) {
  const items = new Float32Array(6 * count);
  for (let placed = 0; placed < count; ) {
    const size = random.between(largest / 4, largest);
    const [x, y, z] = [random.between(0, reach - size), random.between(0, largest), random.between(0, reach - size)];
    const box = [x, y, z, x + size, y + size, z + size];
    if (isFree(box)) items.set(box, 6 * placed++);
  }
  return items;
}

const BLOCK = 32;

/** A grid of buildings 18 to 26 m wide and 10 to 60 m high, seen from its streets and crossings. */
export function city(buildings: number, count: number): Place {
  const random = new Random(1);
  const side = Math.ceil(Math.sqrt(buildings));
  const walls = new Float32Array(6 * buildings);
  const setback = (): number => random.between(3, 7);
  for (let i = 0; i < buildings; i++) {
    const [x, z] = [BLOCK * (i % side), BLOCK * Math.floor(i / side)];
    const height = random.between(10, 60);
    walls.set([x + setback(), 0, z + setback(), x + BLOCK - setback(), height, z + BLOCK - setback()], 6 * i);
  }
  const isFree = ([x, , z, farX, , farZ]: number[]): boolean => {
    const at = 6 * (Math.floor(x / BLOCK) + side * Math.floor(z / BLOCK));
    return !(farX > walls[at] && x < walls[at + 3] && farZ > walls[at + 2] && z < walls[at + 5]);
  };
  const street = (): number => BLOCK * random.integer(side >> 2, (3 * side) >> 2) + random.between(-2, 2);
  const spot = (heading: number): number[] => [
    street() + (heading % 3 === 1 ? 16 : 0),
    street() + (heading % 3 === 2 ? 16 : 0),
  ];
  return { walls, items: scatter(random, count, side * BLOCK, 2, isFree), views: viewsFrom(spot, 2 * side * BLOCK) };
}

const ROOM = 8;
const CEILING = 3;
const DOOR = { width: 1.25, height: 2.125 };

/**
 * One storey of square rooms, with a doorway in most walls. A wall with a doorway is three pieces, and one without is
 * two. Pieces abut exactly, and never overlap along a wall. Walls of thickness 0 are flat.
 */
export function rooms(side: number, count: number, thickness: number): Place {
  const random = new Random(2);
  const reach = side * ROOM;
  const walls = [0, -thickness, 0, reach, 0, reach, 0, CEILING, 0, reach, CEILING + thickness, reach];
  for (const isAlongX of [true, false]) {
    for (let line = 0; line <= side; line++) {
      const [front, back] = [line * ROOM - thickness / 2, line * ROOM + thickness / 2];
      const piece = (from: number, to: number, bottom: number): void =>
        void walls.push(
          ...(isAlongX ? [from, bottom, front, to, CEILING, back] : [front, bottom, from, back, CEILING, to]),
        );
      for (let start = 0; start < reach; start += ROOM) {
        const door = start + random.integer(4, 24) / 4;
        const width = line > 0 && line < side && random.chance(0.7) ? DOOR.width : 0;
        piece(start, door, 0);
        if (width) piece(door, door + width, DOOR.height);
        piece(door + width, start + ROOM, 0);
      }
    }
  }
  const isFree = (box: number[]): boolean =>
    [0, 2].every((axis) => Math.floor((box[axis] - 0.2) / ROOM) === Math.floor((box[axis + 3] + 0.2) / ROOM));
  const inRoom = (): number => ROOM * random.integer(side >> 2, (3 * side) >> 2) + random.between(1, ROOM - 1);
  const views = viewsFrom(() => [inRoom(), inRoom()], 2 * reach);
  return { walls: Float32Array.from(walls), items: scatter(random, count, reach, 0.6, isFree), views };
}
