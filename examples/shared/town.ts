import {
  BoxGeometry,
  type BufferGeometry,
  Color,
  CylinderGeometry,
  Group,
  IcosahedronGeometry,
  Mesh,
  MeshStandardMaterial,
  PlaneGeometry,
} from 'three';
import { RoundedBoxGeometry } from 'three/addons/geometries/RoundedBoxGeometry.js';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { createRandom } from './random.js';

/** From one street's middle to the next. Streets run along the multiples of it. */
export const TOWN_BLOCK = 40;
const HOUSE = 14;
const STOREY = 3.5;
const WINDOWS_ACROSS = 4;
/** A window is the middle one of this many by this many squares of its wall. */
const CELLS = 3;

const merge = (parts: BufferGeometry[]): BufferGeometry =>
  mergeGeometries(parts.map((part) => (part.index ? part.toNonIndexed() : part)));

/** A wall that faces +Z, with windows sunk into it, and a sill under each. */
function createFacade(storeys: number): BufferGeometry {
  const [columns, rows] = [CELLS * WINDOWS_ACROSS, CELLS * storeys];
  const wall = new PlaneGeometry(HOUSE, STOREY * storeys, columns, rows);
  const { position } = wall.attributes;
  for (let i = 0; i < position.count; i++) {
    const isWindowCorner = (i % (columns + 1)) % CELLS > 0 && Math.floor(i / (columns + 1)) % CELLS > 0;
    if (isWindowCorner) position.setZ(i, -0.25);
  }
  const sills = Array.from({ length: storeys * WINDOWS_ACROSS }, (_, i) => {
    const x = HOUSE * (((i % WINDOWS_ACROSS) + 0.5) / WINDOWS_ACROSS - 0.5);
    return new BoxGeometry(1.6, 0.12, 0.5).translate(x, STOREY * (Math.floor(i / WINDOWS_ACROSS) + 0.3), 0);
  });
  return merge([wall.translate(0, (STOREY * storeys) / 2, 0), ...sills]);
}

/** One mesh of 2,000 to 5,000 triangles in dozens of parts, as in an asset kit. It is open underneath. */
function createHouse(storeys: number): BufferGeometry {
  const height = STOREY * storeys;
  const facade = createFacade(storeys).translate(0, 0, HOUSE / 2);
  const sides = [0, 1, 2, 3].map((side) => facade.clone().rotateY((side * Math.PI) / 2));
  const roof = new RoundedBoxGeometry(HOUSE + 0.8, 0.6, HOUSE + 0.8, 2, 0.2).translate(0, height, 0);
  const tank = new CylinderGeometry(1.2, 1.2, 2.5, 16).translate(3, height + 1.5, -2);
  return merge([...sides, roof, tank]);
}

function createCar(): BufferGeometry {
  const wheels = [0, 1, 2, 3].map((i) =>
    new CylinderGeometry(0.35, 0.35, 0.25, 12)
      .rotateZ(Math.PI / 2)
      .translate(i % 2 ? 0.8 : -0.8, 0.35, i < 2 ? 1.3 : -1.3),
  );
  const body = new RoundedBoxGeometry(1.7, 0.7, 4.2, 2, 0.2).translate(0, 0.65, 0);
  return merge([body, new RoundedBoxGeometry(1.5, 0.7, 2.2, 2, 0.25).translate(0, 1.2, -0.2), ...wheels]);
}

const createTree = (): BufferGeometry =>
  merge([
    new CylinderGeometry(0.12, 0.2, 3, 8).translate(0, 1.5, 0),
    new IcosahedronGeometry(1.3, 2).translate(0, 3.8, 0),
  ]);

const createLamp = (): BufferGeometry =>
  merge([
    new CylinderGeometry(0.05, 0.09, 5, 8).translate(0, 2.5, 0),
    new IcosahedronGeometry(0.3, 1).translate(0, 5.1, 0),
  ]);

/**
 * Houses, cars, trees and lamps: 29 detailed meshes in a group for each block. The blocks lie round the origin, which
 * is a crossing. The meshes share a few geometries and materials, and each call gives the same town anew.
 */
export function createTown(blocksAcross: number): Group {
  const random = createRandom(5);
  const pick = <Item>(items: Item[]): Item => items[Math.floor(random(0, items.length))];
  const paint = (hue: number, saturation: number, lightness: number): MeshStandardMaterial =>
    new MeshStandardMaterial({ color: new Color().setHSL(hue, saturation, lightness), flatShading: true });
  const plasters = Array.from({ length: 6 }, () => paint(random(0, 0.15), 0.35, random(0.45, 0.7)));
  const lacquers = Array.from({ length: 6 }, () => paint(random(), 0.7, 0.45));
  const [leaves, iron, paving] = [paint(0.3, 0.5, 0.25), paint(0, 0, 0.15), paint(0.6, 0.05, 0.25)];
  const houses = [3, 4, 5, 6].map(createHouse);
  const [car, tree, lamp] = [createCar(), createTree(), createLamp()];
  const ground = new PlaneGeometry(TOWN_BLOCK, TOWN_BLOCK).rotateX(-Math.PI / 2);

  const town = new Group();
  for (let index = 0; index < blocksAcross ** 2; index++) {
    const block = new Group();
    const [x, z] = [index % blocksAcross, Math.floor(index / blocksAcross)].map((at) => at - (blocksAcross >> 1) + 0.5);
    block.position.set(x * TOWN_BLOCK, 0, z * TOWN_BLOCK);
    block.add(new Mesh(ground, paving));
    for (let side = 0; side < 4; side++) {
      const stand = (geometry: BufferGeometry, material: MeshStandardMaterial, out: number, along: number): void => {
        const mesh = new Mesh(geometry, material);
        mesh.rotation.y = (side * Math.PI) / 2;
        block.add(mesh.translateX(out).translateZ(along));
      };
      stand(pick(houses), pick(plasters), HOUSE / 2 + random(0.1, 0.6), HOUSE / 2 + random(0.1, 0.6));
      stand(lamp, iron, 15.5, 15.5);
      for (const along of [-9, 0, 9]) stand(car, pick(lacquers), 17.6, along + random(-2, 2));
      for (const along of [-6, 6]) stand(tree, leaves, 16, along + random(-3, 3));
    }
    town.add(block);
  }
  return town;
}
