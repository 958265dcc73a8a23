import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import fc from 'fast-check';
import { Matrix4, Object3D, OrthographicCamera, PerspectiveCamera } from 'three';
import { describe, expect, test } from 'vitest';
import { readScene } from '../../../../harness/host/scene/files.js';
import { parseGltf } from '../../../../harness/host/scene/gltf.js';
import { scratchFolder } from '../../../support/scratch.js';
import { dataUri, floats, glb, gltf, INSTANCE_BYTES, instanced, positionsOf, read, UNIT_CUBE } from './support.js';

const near = (values) => values.map((value) => expect.closeTo(value, 6));

describe('objects', () => {
  test('every primitive of every placed mesh is an object, and no buffer is opened', () => {
    const scene = read({
      nodes: [{ mesh: 0, children: [1] }, { mesh: 0, translation: [5, 0, 0] }, { mesh: 0 }],
      meshes: [{ primitives: [{ attributes: { POSITION: 0 } }, { attributes: { POSITION: 1 } }] }],
      accessors: [UNIT_CUBE, { ...UNIT_CUBE, bufferView: 0, min: [0, 1, 2], max: [3, 4, 5.5] }],
      bufferViews: [{ buffer: 0, byteLength: 96 }],
      buffers: [{ uri: 'missing.bin' }],
    });
    expect(scene.objects.map(({ max, world }) => [max[2], world[12]])).toEqual([
      [1, 0],
      [5.5, 0],
      [1, 5],
      [5.5, 5],
    ]);
  });

  test('a chain of matrix and TRS nodes has the world matrix that three.js gives it', () => {
    const triple = fc.array(
      fc.integer({ min: -30, max: 30 }).map((n) => n / 10),
      { minLength: 3, maxLength: 3 },
    );
    const step = fc.record({ position: triple, angles: triple, scale: triple, asMatrix: fc.boolean() });
    const property = fc.property(fc.array(step, { minLength: 1, maxLength: 4 }), (steps) => {
      let leaf = new Object3D();
      const nodes = steps.map(({ position, angles, scale, asMatrix }, i) => {
        const child = new Object3D();
        child.position.fromArray(position);
        child.rotation.fromArray(angles);
        child.scale.fromArray(scale);
        child.updateMatrix();
        leaf.add(child);
        leaf = child;
        const trs = { translation: position, rotation: child.quaternion.toArray(), scale };
        return {
          ...(asMatrix ? { matrix: child.matrix.elements } : trs),
          ...(i + 1 < steps.length ? { children: [i + 1] } : { mesh: 0 }),
        };
      });
      leaf.updateWorldMatrix(true, false);
      expect(read({ nodes }).objects[0].world).toEqual(near(leaf.matrixWorld.elements));
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });

  test('a tree 50,000 nodes deep is read', () => {
    const nodes = Array.from({ length: 50_000 }, (_, i) => ({ translation: [1, 0, 0], children: [i + 1] }));
    expect(positionsOf(read({ nodes: [...nodes, { mesh: 0 }] }))).toEqual([[50_000, 0, 0]]);
  });

  test('of several scenes the default is read, and a note says so', () => {
    const nodes = [{ mesh: 0 }, { mesh: 0, translation: [0, 7, 0] }];
    const scenes = [{ nodes: [0] }, { name: 'Night', nodes: [1] }];
    expect(positionsOf(read({ nodes, scenes }))).toEqual([[0, 0, 0]]);
    const night = read({ nodes, scenes, scene: 1 });
    expect(positionsOf(night)).toEqual([[0, 7, 0]]);
    expect(night.notes).toEqual([expect.stringContaining('scenes[1] ("Night")')]);
  });

  test('with no scenes, every tree is placed once', () => {
    expect(read({ scenes: undefined, nodes: [{ mesh: 0 }, { children: [0] }, { mesh: 0 }] }).objects).toHaveLength(2);
  });

  test.each([
    ['signed bytes', 5120, true, -128, 127, -1, 1],
    ['unsigned bytes', 5121, true, 51, 255, 0.2, 1],
    ['signed shorts', 5122, true, -32767, 0, -1, 0],
    ['unsigned shorts', 5123, true, 0, 13107, 0, 0.2],
    ['shorts that are not normalised', 5123, false, 3, 16383, 3, 16383],
    ['shorts whose bounds were saved already normalised', 5122, true, -0.5, 1, -0.5, 1],
  ])('positions quantised to %s', (_, componentType, normalized, min, max, low, high) => {
    const accessors = [{ ...UNIT_CUBE, componentType, normalized, min: [min, min, min], max: [max, max, max] }];
    expect(read({ accessors }).objects[0]).toMatchObject({ min: [low, low, low], max: [high, high, high] });
  });

  test('Draco and meshopt meshes need no decoder', () => {
    const draco = { KHR_draco_mesh_compression: { bufferView: 0, attributes: { POSITION: 0 } } };
    const scene = read({
      extensionsRequired: ['KHR_draco_mesh_compression', 'EXT_meshopt_compression'],
      meshes: [{ primitives: [{ attributes: { POSITION: 0 }, extensions: draco }, { attributes: { POSITION: 1 } }] }],
      accessors: [UNIT_CUBE, { ...UNIT_CUBE, bufferView: 0 }],
      bufferViews: [{ buffer: 0, byteLength: 96, extensions: { EXT_meshopt_compression: {} } }],
    });
    expect(scene.objects.map(({ max }) => max)).toEqual([UNIT_CUBE.max, UNIT_CUBE.max]);
  });

  test('positions with no min and max are measured from interleaved vertices', () => {
    const scene = read({
      accessors: [{ type: 'VEC3', componentType: 5126, count: 2, bufferView: 0, byteOffset: 4 }],
      bufferViews: [{ buffer: 0, byteOffset: 4, byteLength: 32, byteStride: 16 }],
      buffers: [{ uri: dataUri(floats(99, 99, 1, -2, 3, 99, -4, 5, 6)) }],
    });
    expect(scene.objects[0]).toMatchObject({ min: [-4, -2, 3], max: [1, 5, 6] });
  });

  test('what is left out or assumed is noted', () => {
    const meshes = [{ primitives: [{ attributes: {} }, { attributes: { POSITION: 0 }, targets: [{}] }] }];
    const scene = read({ meshes });
    expect(scene.objects).toHaveLength(1);
    expect(scene.notes).toEqual([expect.stringContaining('no POSITION'), expect.stringContaining('no animation')]);
  });
});

describe('EXT_mesh_gpu_instancing', () => {
  const expected = [
    [1, 0, 0],
    [0, 2, 0],
  ];

  test('is read from a data URI and from the binary chunk', () => {
    expect(positionsOf(read(instanced({ uri: dataUri(INSTANCE_BYTES) })))).toEqual(expected);
    expect(positionsOf(parseGltf(glb(gltf(instanced({})), INSTANCE_BYTES), 'a.glb'))).toEqual(expected);
  });

  test('is read from a file beside the scene', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'my trees.bin'), INSTANCE_BYTES);
    writeFileSync(join(folder, 'a.gltf'), JSON.stringify(gltf(instanced({ uri: 'my%20trees.bin' }))));
    expect(positionsOf(await readScene(join(folder, 'a.gltf')))).toEqual(expected);
  });

  test('applies quantised rotations and sparse scales inside the node', () => {
    const quarterTurnAboutZ = Buffer.from(new Int8Array([0, 0, 0, 127, 0, 0, 90, 90]).buffer);
    const bytes = Buffer.concat([quarterTurnAboutZ, Buffer.from([1, 0, 0, 0]), floats(2, 3, 4)]);
    const sparse = {
      count: 1,
      indices: { bufferView: 0, byteOffset: 8, componentType: 5121 },
      values: { bufferView: 0, byteOffset: 12 },
    };
    const extensions = { EXT_mesh_gpu_instancing: { attributes: { ROTATION: 1, SCALE: 2 } } };
    const scene = read({
      nodes: [{ mesh: 0, scale: [10, 1, 1], extensions }],
      accessors: [
        UNIT_CUBE,
        { type: 'VEC4', componentType: 5120, normalized: true, count: 2, bufferView: 0 },
        { type: 'VEC3', componentType: 5126, count: 2, sparse },
      ],
      bufferViews: [{ buffer: 0, byteLength: bytes.length }],
      buffers: [{ uri: dataUri(bytes) }],
    });
    expect(scene.objects[1].world).toEqual(near([0, 2, 0, 0, -30, 0, 0, 0, 0, 0, 4, 0, 0, 0, 0, 1]));
  });
});

describe('cameras', () => {
  const withCamera = (camera, node = {}) =>
    read({
      nodes: [
        { mesh: 0, children: [1] },
        { camera: 0, ...node },
      ],
      cameras: [camera],
    });
  const perspective = { yfov: Math.PI / 2, aspectRatio: 2, znear: 1, zfar: 100 };

  test("a perspective camera has three.js's matrices, whatever its node's scale", () => {
    const expected = new PerspectiveCamera(90, 2, 1, 100);
    expected.position.set(3, 4, 5);
    expected.rotation.set(0.3, -1, 2);
    expected.updateMatrixWorld();
    const node = {
      name: 'Hero',
      translation: [3, 4, 5],
      rotation: expected.quaternion.toArray(),
      scale: [100, 2, 1e-9],
    };
    expect(withCamera({ type: 'perspective', perspective }, node).cameras[0]).toMatchObject({
      name: 'Hero',
      eye: [3, 4, 5],
      view: near(expected.matrixWorldInverse.elements),
      projection: near(expected.projectionMatrix.elements),
    });
  });

  test('an orthographic camera may start at 0', () => {
    const [camera] = withCamera({
      type: 'orthographic',
      orthographic: { xmag: 4, ymag: 3, znear: 0, zfar: 50 },
    }).cameras;
    expect(camera.projection).toEqual(near(new OrthographicCamera(-4, 4, 3, -3, 0, 50).projectionMatrix.elements));
  });

  test('with no zfar the far plane is at infinity', () => {
    const [camera] = withCamera({ type: 'perspective', perspective: { ...perspective, zfar: undefined } }).cameras;
    const limit = new Matrix4().makePerspective(-2, 2, 1, -1, 1, 1e15);
    expect(camera.projection).toEqual(near(limit.elements));
  });

  test('a file with no camera still has the walk', () => {
    expect(read().cameras.map(({ name }) => name)).toEqual([1, 2, 3, 4, 5, 6, 7, 8].map((stop) => `walk ${stop}`));
  });

  test('a camera scaled to nothing is left out with a note', () => {
    const scene = withCamera({ type: 'perspective', perspective }, { scale: [0, 0, 0] });
    expect(scene.cameras[0].name).toBe('walk 1');
    expect(scene.notes).toEqual([expect.stringContaining('nodes[1]')]);
  });

  test('cameras past the limit are left out with a note', () => {
    const nodes = [{ mesh: 0 }, ...Array(40).fill({ camera: 0 })];
    const scene = read({ scenes: undefined, nodes, cameras: [{ type: 'perspective', perspective }] });
    expect(scene.cameras).toHaveLength(32 + 8);
    expect(scene.notes).toEqual([expect.stringContaining('40 cameras')]);
  });
});

describe('a file as people save it gives the same scene', () => {
  const json = gltf({
    nodes: [{ name: 'Caméra', mesh: 0, camera: 0, translation: [1, 2, 3] }],
    cameras: [{ type: 'perspective', perspective: { yfov: 1, znear: 1 } }],
  });
  const text = JSON.stringify(json, null, '\t');
  test.each([
    ['byte-order mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['Latin-1', Buffer.from(text, 'latin1')],
    ['CRLF', Buffer.from(text.replaceAll('\n', '\r\n'))],
    ['.glb', glb(json)],
    ['.glb padded with zeros', glb(json, undefined, 0)],
    ['.glb whose vertices are cut off', glb(json, Buffer.alloc(100)).subarray(0, -50)],
  ])('%s', (_, bytes) => {
    expect(parseGltf(bytes, 'a')).toEqual(parseGltf(Buffer.from(text), 'a'));
  });
});

test('the reader bundles for a browser', async () => {
  const { errors } = await build({
    entryPoints: ['harness/host/scene/gltf.ts'],
    bundle: true,
    platform: 'browser',
    write: false,
  });
  expect(errors).toEqual([]);
});

test('a hidden node hides every mesh under it, but no camera', () => {
  const shown = (visible: boolean) => ({ extensions: { KHR_node_visibility: { visible } } });
  const scene = read({
    extensionsRequired: ['KHR_node_visibility'],
    nodes: [
      { mesh: 0, children: [1], ...shown(true) },
      { mesh: 0, translation: [5, 0, 0], children: [2], ...shown(false) },
      { mesh: 0, name: 'eye', camera: 0, ...shown(true) },
    ],
    cameras: [{ type: 'perspective', perspective: { yfov: 1, znear: 1 } }],
  });
  expect(positionsOf(scene)).toEqual([[0, 0, 0]]);
  expect(scene.cameras[0].name).toBe('eye');
  expect(scene.notes).toEqual(['Meshes that KHR_node_visibility hides are left out.']);
  expect(() => read({ nodes: [{ mesh: 0, ...shown(false) }] })).toThrow('places no visible mesh');
});

test('a later version is read unless it asks for a later reader', () => {
  expect(read({ asset: { version: '2.1', minVersion: '2.0' } }).objects).toHaveLength(1);
  expect(() => read({ asset: { version: '2.1', minVersion: '2.1' } })).toThrow('it needs a reader of glTF 2.1');
});
