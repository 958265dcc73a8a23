import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MeshoptEncoder } from 'meshoptimizer/encoder';
import { expect, test } from 'vitest';
import { readScene } from '../../../../harness/host/scene/files.js';
import { scratchFolder } from '../../../support/scratch.js';
import { dataUri, gltf, INSTANCE_BYTES, instanced, positionsOf, read } from './support.js';

test('what gltf-transform optimize writes is read', async () => {
  const scene = await readScene('test/harness/host/scene/fixtures/compressed-instances.glb');
  expect(new Set(positionsOf(scene).map(String)).size).toBe(6);
  expect(scene.notes).toEqual([]);
});

async function readPacked(extension, damage = (bytes) => bytes) {
  await MeshoptEncoder.ready;
  const bytes = damage(Buffer.from(MeshoptEncoder.encodeGltfBuffer(INSTANCE_BYTES, 2, 12, 'ATTRIBUTES')));
  const packed = { buffer: 0, byteLength: bytes.length, byteStride: 12, count: 2, mode: 'ATTRIBUTES' };
  const path = join(scratchFolder(), 'a.gltf');
  const parts = instanced({ uri: dataUri(bytes) }, { buffer: 1, extensions: { [extension]: packed } });
  writeFileSync(path, JSON.stringify(gltf(parts)));
  return readScene(path);
}

test.each(['EXT_meshopt_compression', 'KHR_meshopt_compression'])(
  'instances packed by %s keep their places',
  async (name) => {
    expect(positionsOf(await readPacked(name))).toEqual([
      [1, 0, 0],
      [0, 2, 0],
    ]);
  },
);

test('packed data that is cut short is refused with its place', async () => {
  await expect(readPacked('EXT_meshopt_compression', (bytes) => bytes.subarray(0, -5))).rejects.toThrow(
    'needs bufferViews[0], which meshopt has packed, but its data is damaged',
  );
});

test('a required extension is named unless it is known to leave geometry alone', () => {
  const harmless = ['KHR_texture_basisu', 'KHR_materials_unlit', 'KHR_draco_mesh_compression', 'EXT_texture_webp'];
  expect(read({ extensionsRequired: harmless }).notes).toEqual([]);
  expect(read({ extensionsRequired: [...harmless, 'ACME_displace'] }).notes).toEqual([
    expect.stringContaining('requires ACME_displace, which cullkit does not know'),
  ]);
});
