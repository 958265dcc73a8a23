import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readScene } from '../../../../harness/host/scene/files.js';
import { dataUri, floats, read, UNIT_CUBE } from './support.js';

const FIXTURES = 'test/harness/host/scene/fixtures';
const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

test('a skinned mesh is where its joints put it', async () => {
  const { objects } = await readScene(`${FIXTURES}/skin-scale.gltf`);
  expect(objects).toEqual([{ min: [0, 0, 0], max: [100, 100, 0], world: IDENTITY }]);
});

test("a skinned mesh spans all its joints, and its own node's transform is ignored", () => {
  const moveLeft = IDENTITY.with(12, -3);
  const { objects } = read({
    scenes: [{ nodes: [0, 1] }],
    nodes: [
      { mesh: 0, skin: 0, translation: [500, 0, 0] },
      { scale: [2, 2, 2], children: [2] },
      { translation: [0, 4, 0] },
    ],
    skins: [{ joints: [1, 2], inverseBindMatrices: 1 }],
    accessors: [UNIT_CUBE, { type: 'MAT4', count: 2, bufferView: 0 }],
    bufferViews: [{ buffer: 0, byteLength: 128 }],
    buffers: [{ uri: dataUri(floats(...moveLeft, ...IDENTITY)) }],
  });
  expect(objects).toEqual([{ min: [-8, -2, -2], max: [2, 10, 2], world: IDENTITY }]);
});

test('a skin whose buffer is missing is left out with a note', () => {
  const json = JSON.parse(readFileSync(`${FIXTURES}/skin-scale.gltf`, 'utf8'));
  json.buffers[3].uri = 'lost.bin';
  const { objects, notes } = read(json);
  expect(objects[0].max).toEqual([1, 1, 0]);
  expect(notes).toContainEqual(expect.stringContaining('skins[0] needs buffers[3] (lost.bin)'));
});

test("morph targets count at the mesh's default weights", async () => {
  const { objects } = await readScene(`${FIXTURES}/morph-default-weight.gltf`);
  const spans = objects.map(({ min, max, world }) => [min[0], max[0]].map((x) => world[0] * x + world[12]));
  expect(spans).toEqual([
    [11.5, 12.5],
    [20, 22],
  ]);
});

test("a node's own weights, negative ones too, replace those of a mesh that it shares", () => {
  const { objects } = read({
    scenes: undefined,
    nodes: [{ mesh: 0 }, { mesh: 0, weights: [-2, 1] }, { mesh: 0 }],
    meshes: [
      { primitives: [{ attributes: { POSITION: 0 }, targets: [{ POSITION: 1 }, { NORMAL: 1 }] }], weights: [0.5, 0] },
    ],
    accessors: [UNIT_CUBE, { ...UNIT_CUBE, min: [2, 0, 0], max: [4, 0, 0] }],
  });
  expect(objects.map(({ min, max }) => [min[0], max[0]])).toEqual([
    [0, 3],
    [-9, -3],
    [0, 3],
  ]);
});
