// A tileset of four tiles, each a glTF file with some blocks of houses.
import { BoxGeometry } from 'three';
import { createSuburb } from '../../src/three/shadows/suburb.page.js';

export function tilesetFiles(): Record<string, string> {
  const { houses, props } = createSuburb();
  const { position } = new BoxGeometry().translate(0, 0.5, 0).toNonIndexed().attributes;
  const bytes = Buffer.from(position.array.buffer);
  const gltf = (meshes: typeof houses) => ({
    asset: { version: '2.0' },
    scene: 0,
    scenes: [{ nodes: [...meshes.keys()] }],
    nodes: meshes.map(({ position, scale }) => ({ mesh: 0, translation: [...position], scale: [...scale] })),
    meshes: [{ primitives: [{ attributes: { POSITION: 0 }, material: 0 }] }],
    materials: [{ pbrMetallicRoughness: { metallicFactor: 0 } }],
    accessors: [
      { bufferView: 0, componentType: 5126, type: 'VEC3', count: 36, min: [-0.5, 0, -0.5], max: [0.5, 1, 0.5] },
    ],
    bufferViews: [{ buffer: 0, byteLength: bytes.length }],
    buffers: [{ byteLength: bytes.length, uri: `data:application/octet-stream;base64,${bytes.toString('base64')}` }],
  });

  const files: Record<string, string> = {};
  // A tileset has z up, where glTF has y.
  const around = (x: number, z: number, half: number) => ({ box: [x, -z, 8, half, 0, 0, 0, half, 0, 0, 0, 8] });
  const children = [-1, 1].flatMap((x) =>
    [-1, 1].map((z) => {
      const uri = `tile${x}${z}.gltf`;
      const isInside = ({ position }) => position.x * x > 0 && position.z * z > 0;
      files[`tiles/${uri}`] = JSON.stringify(gltf([...houses, ...props].filter(isInside)));
      return { boundingVolume: around(50 * x, 50 * z, 50), geometricError: 0, content: { uri } };
    }),
  );
  const root = { boundingVolume: around(0, 0, 100), geometricError: 1e4, refine: 'ADD', children };
  return { ...files, 'tiles/tileset.json': JSON.stringify({ asset: { version: '1.1' }, geometricError: 1e4, root }) };
}
