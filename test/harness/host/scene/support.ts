import { parseGltf } from '../../../../harness/host/scene/gltf.js';

export const UNIT_CUBE = { type: 'VEC3', componentType: 5126, count: 8, min: [-1, -1, -1], max: [1, 1, 1] };

/** A file with one mesh, a cube, that the first node places. */
export function gltf(parts = {}) {
  return {
    asset: { version: '2.0' },
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
    accessors: [UNIT_CUBE],
    ...parts,
  };
}

export function read(parts = {}) {
  return parseGltf(Buffer.from(JSON.stringify(gltf(parts))), 'a.gltf');
}

export function glb(json, binary?: Buffer, padding = 0x20) {
  const chunk = (type, data, fill) => {
    const body = Buffer.alloc(data.length + 4 - (data.length % 4), fill);
    data.copy(body);
    return Buffer.concat([words(body.length), Buffer.from(type), body]);
  };
  const chunks = Buffer.concat([
    chunk('JSON', Buffer.from(JSON.stringify(json)), padding),
    binary ? chunk('BIN\0', binary, 0) : Buffer.alloc(0),
  ]);
  return Buffer.concat([Buffer.from('glTF'), words(2, 12 + chunks.length), chunks]);
}

export const words = (...values) => Buffer.from(new Uint32Array(values).buffer);
export const floats = (...values) => Buffer.from(new Float32Array(values).buffer);
export const dataUri = (bytes) => `data:application/octet-stream;base64,${bytes.toString('base64')}`;

/** A cube instanced at x = 1 and y = 2. */
export const INSTANCE_BYTES = floats(1, 0, 0, 0, 2, 0);
export function instanced(buffer, view = {}) {
  return {
    nodes: [{ name: 'Trees', mesh: 0, extensions: { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: 1 } } } }],
    accessors: [UNIT_CUBE, { type: 'VEC3', componentType: 5126, count: 2, bufferView: 0 }],
    bufferViews: [{ buffer: 0, byteLength: 24, ...view }],
    buffers: [buffer],
  };
}

export const positionsOf = (scene) => scene.objects.map(({ world }) => world.slice(12, 15));
