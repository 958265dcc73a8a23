import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { localPath, readScene } from '../../../../harness/host/scene/files.js';
import { parseGltf } from '../../../../harness/host/scene/gltf.js';
import { SceneError } from '../../../../harness/shared/scene.js';
import { scratchFolder } from '../../../support/scratch.js';
import { dataUri, floats, glb, gltf, INSTANCE_BYTES, instanced, read, UNIT_CUBE, words } from './support.js';

const ROW_MAJOR = [1, 0, 0, 5, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
const camera = (settings) => ({ nodes: [{ mesh: 0, camera: 0 }], cameras: [settings] });
const perspective = (settings) => camera({ type: 'perspective', perspective: { yfov: 1, znear: 1, ...settings } });

test.each(
  [
    [{ asset: undefined }, 'this is JSON, but not glTF'],
    [{ asset: { version: '1.0' } }, 'this is glTF 1.0'],
    [{ nodes: {} }, 'nodes should be a list, but is an object'],
    [{ nodes: [null] }, 'nodes[0] should be an object, but is null'],
    [{ scene: 3 }, 'scene refers to scenes[3], but the file has 1'],
    [{ scenes: [{ nodes: [9] }] }, 'scenes[0].nodes refers to nodes[9]'],
    [{ scenes: [{}, { nodes: [0] }] }, 'scenes[0] places no mesh. Set "scene" to another of its 2 scenes'],
    [{ nodes: [{ children: [4] }] }, 'nodes[0].children refers to nodes[4]'],
    [{ nodes: [{ children: [-1] }] }, 'nodes[0].children[0] should be at least 0, but is -1'],
    [{ nodes: [{ mesh: 2 }] }, 'nodes[0].mesh refers to meshes[2]'],
    [{ nodes: [{ mesh: 0, scale: [1, null, 1] }] }, 'nodes[0].scale[1] should be a finite number, but is null'],
    [{ nodes: [{ mesh: 0, matrix: [1, 0] }] }, 'nodes[0].matrix should be a list of 16, but is a list of 2'],
    [{ nodes: [{ name: 'Door', mesh: 0, matrix: ROW_MAJOR }] }, 'the matrix of nodes[0] ("Door") is not affine'],
    [{ nodes: [{ mesh: 0, scale: [1e200, 1, 1] }] }, 'nodes[0] has coordinates beyond the limit'],
    [{ nodes: [{ children: [0] }] }, 'cycle: nodes[0] > nodes[0]'],
    [{ nodes: [{ children: [1] }, { children: [2] }, { children: [1] }] }, 'cycle: nodes[1] > nodes[2] > nodes[1]'],
    [{ nodes: [{ mesh: 0 }, { children: [2] }, { children: [1] }] }, 'cycle: nodes[1] > nodes[2] > nodes[1]'],
    [{ nodes: [{ children: [1, 1] }, { mesh: 0 }] }, 'nodes[1] is a child of nodes[0] and again of nodes[0]'],
    [{ nodes: [{ mesh: 0 }, { children: [0] }] }, 'nodes[0] is a root of scenes[0], and also a child of nodes[1]'],
    [{ meshes: [{}] }, 'meshes[0].primitives is missing'],
    [{ accessors: [{ ...UNIT_CUBE, type: 'VEC2' }] }, 'POSITION needs a VEC3, but accessors[0] is a VEC2'],
    [{ accessors: [{ ...UNIT_CUBE, min: [0, 0] }] }, 'accessors[0] needs 3 numbers in min and in max'],
    [{ accessors: [{ ...UNIT_CUBE, min: [2, 0, 0] }] }, 'accessors[0] has its min (2, 0, 0) above its max (1, 1, 1)'],
    [{ accessors: [{ ...UNIT_CUBE, min: undefined }] }, 'accessors[0], a POSITION with no min and max'],
    [perspective({ znear: 0 }), 'cameras[0].perspective.znear should be more than 0, but is 0'],
    [perspective({ yfov: 60 }), 'cameras[0].perspective.yfov should be less than 3.14'],
    [perspective({ zfar: 0.5 }), 'cameras[0] has zfar 0.5, which must be greater than its znear'],
    [camera({ type: 'orthographic' }), 'has no "orthographic" settings'],
    [
      instanced({ uri: 'trees.bin' }),
      'EXT_mesh_gpu_instancing on nodes[0] ("Trees") needs buffers[0] (trees.bin), but',
    ],
    [instanced({}, { extensions: { EXT_meshopt_compression: {} } }), 'EXT_meshopt_compression.buffer is missing'],
    [{ nodes: [{}], extensionsRequired: ['ACME_voxels'] }, 'places no mesh. The file requires ACME_voxels'],
    [instanced({ uri: dataUri(floats(1, 2, 3)) }), 'reads past the end of bufferViews[0]'],
    [instanced({ uri: 'data:;base64,!' }), 'it is not valid base64'],
    [instanced({ uri: dataUri(floats(1, 2, 3, 4, 5, Number.NaN)) }), 'accessors[1] holds NaN'],
    [{ nodes: [{ name: '\x1b[2J', children: [0] }] }, 'nodes[0] ("\\u001b[2J")'],
  ].map(([parts, message]) => ({ parts, message })),
)('refused: $message', ({ parts, message }) => {
  expect(() => read(parts)).toThrow(message);
});

test.each(
  [
    [Buffer.alloc(0), 'a.gltf: not valid glTF JSON: the file is empty'],
    [Buffer.from('{\n  "asset": {,}\n}'), 'a.gltf:2:13: not valid glTF JSON: expected something before this comma'],
    [Buffer.from('version https://git-lfs.github.com/spec/v1'), 'git lfs pull'],
    [gzipSync('{}'), 'compressed with gzip'],
    [glb(gltf()).subarray(0, 60), 'as if cut short'],
    [Buffer.concat([Buffer.from('glTF'), words(1, 20, 0, 0)]), 'version 1 of .glb'],
  ].map(([bytes, message]) => ({ bytes, message })),
)('refused: $message', ({ bytes, message }) => {
  expect(() => parseGltf(bytes, 'a.gltf')).toThrow(message);
});

test('a long cycle is named briefly', () => {
  const nodes = Array.from({ length: 100_000 }, (_, i) => ({ children: [(i + 1) % 100_000] }));
  expect(() => read({ nodes })).toThrow('nodes[5] > 99,994 more nodes > nodes[0]');
});

test('too many nodes or objects are refused before any is built', () => {
  expect(() => read({ nodes: Array(250_001).fill(0) })).toThrow('250,001 nodes; the limit is 250,000');
  const forest = instanced({});
  forest.accessors[1].count = 1e12;
  expect(() => read(forest)).toThrow('1,000,000,000,000 objects; the limit is 1,000,000');
});

test('a missing file, a folder and a huge file are refused by name', async () => {
  const folder = scratchFolder();
  const path = join(folder, 'a.glb');
  await expect(readScene(path)).rejects.toThrow(`${path}: cannot read the scene: there is no such file`);
  await expect(readScene(folder)).rejects.toThrow('it is a folder');
  writeFileSync(path, '');
  truncateSync(path, 2001 * 2 ** 20);
  await expect(readScene(path)).rejects.toThrow('larger than the limit of 2000 MiB');
});

test('a buffer that is not a local file is never fetched', async () => {
  const path = join(scratchFolder(), 'a.gltf');
  writeFileSync(path, JSON.stringify(gltf(instanced({ uri: 'blob:trees' }))));
  await expect(readScene(path)).rejects.toThrow('only files on this machine are read');
});

test('whatever one value is changed to, the result is a finite scene or a SceneError', () => {
  const parts = {
    ...perspective({ zfar: 9, aspectRatio: 1 }),
    ...instanced({ uri: dataUri(INSTANCE_BYTES) }, { byteStride: 12 }),
  };
  parts.nodes = [
    { ...parts.nodes[0], children: [1], scale: [1, 1, 1] },
    { camera: 0, rotation: [0, 0, 0, 1], translation: [0, 0, 0] },
  ];
  const text = JSON.stringify(gltf(parts));
  const slotsOf = (value) =>
    typeof value === 'object' ? Object.keys(value).flatMap((key) => [[value, key], ...slotsOf(value[key])]) : [];
  const odd = fc.constantFrom(undefined, null, -1, 0, 1, 0.5, 1e-300, 1e29, 1e300, 2 ** 40, '', 'x', true, [], {}, [
    [],
  ]);
  const property = fc.property(fc.nat(), odd, (choice, value) => {
    const json = JSON.parse(text);
    const slots = slotsOf(json);
    const [holder, key] = slots[choice % slots.length];
    holder[key] = value;
    try {
      const { objects, cameras } = parseGltf(Buffer.from(JSON.stringify(json)), 'a.gltf');
      const numbers = [...objects.map(Object.values), ...cameras.map(({ view, projection }) => [view, projection])];
      return numbers.flat(2).map(Math.fround).every(Number.isFinite);
    } catch (error) {
      return error instanceof SceneError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 800 });
});

test('on Windows a buffer on another host is refused, however it is spelled', () => {
  const scene = new URL('file:///C:/scenes/a.gltf');
  const remote = [
    '//server/share/a.bin',
    '\\\\server\\share\\a.bin',
    'file://server/a.bin',
    'file:////server/share/a.bin',
  ];
  expect(remote.map((uri) => localPath(uri, scene, true))).toEqual(remote.map(() => undefined));
  expect(localPath('my%20trees.bin', scene, true)).toBe('C:\\scenes\\my trees.bin');
  expect(localPath('a.bin', new URL('file://studio/share/a.gltf'), true)).toBe('\\\\studio\\share\\a.bin');
});
