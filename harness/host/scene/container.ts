import { decodeText } from '../../../codegen/source/decode.js';
import { SCENE_LIMITS, SceneError } from '../../shared/scene.js';
import { parseJson } from '../files/json.js';

const GLB_VERSION_OFFSET = 4;
const GLB_HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;

/** Files that people pass by mistake, by how they start. */
const OTHER_FORMATS: [start: string, advice: string][] = [
  ['version https://git-lfs', 'this is a Git LFS pointer, not the scene. Run `git lfs pull`.'],
  ['PK\x03\x04', 'this is a zip archive. Unpack it, and pass the .gltf or .glb file inside.'],
  ['\x1f\x8b', 'this file is compressed with gzip. Unpack it first.'],
  ['Kaydara FBX', 'this is an FBX file. Export it as glTF 2.0.'],
  ['BLENDER', 'this is a Blender file. Export it as glTF 2.0.'],
];

interface Chunks {
  json: Uint8Array;
  binary?: Uint8Array;
}

function hasText(bytes: Uint8Array, offset: number, text: string): boolean {
  return [...text].every((character, i) => bytes[offset + i] === character.charCodeAt(0));
}

function splitGlb(bytes: Uint8Array, name: string): Chunks {
  const cutShort = new SceneError(`${name}: the .glb file ends inside its JSON chunk, as if cut short.`);
  const jsonStart = GLB_HEADER_BYTES + CHUNK_HEADER_BYTES;
  if (bytes.length < jsonStart) throw cutShort;
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const version = words.getUint32(GLB_VERSION_OFFSET, true);
  if (version !== 2) throw new SceneError(`${name}: this is version ${version} of .glb. Export it as glTF 2.0.`);
  if (!hasText(bytes, jsonStart - 4, 'JSON')) throw new SceneError(`${name}: the first chunk is not JSON.`);
  const jsonEnd = jsonStart + words.getUint32(GLB_HEADER_BYTES, true);
  if (jsonEnd > bytes.length) throw cutShort;

  // Some exporters pad the chunk with zeros instead of spaces.
  let textEnd = jsonEnd;
  while (textEnd > jsonStart && bytes[textEnd - 1] === 0) textEnd--;
  const json = bytes.subarray(jsonStart, textEnd);
  if (!hasText(bytes, jsonEnd + 4, 'BIN\0')) return { json };
  const binaryStart = jsonEnd + CHUNK_HEADER_BYTES;
  return { json, binary: bytes.subarray(binaryStart, binaryStart + words.getUint32(jsonEnd, true)) };
}

/** The JSON of a .gltf or .glb file, told apart by content, and the binary chunk of the latter. */
export function openContainer(bytes: Uint8Array, name: string): { json: unknown; binary?: Uint8Array } {
  for (const [start, advice] of OTHER_FORMATS) {
    if (hasText(bytes, 0, start)) throw new SceneError(`${name}: ${advice}`);
  }
  const { json, binary }: Chunks = hasText(bytes, 0, 'glTF') ? splitGlb(bytes, name) : { json: bytes };
  if (json.length > SCENE_LIMITS.jsonBytes) {
    const limit = `${SCENE_LIMITS.jsonBytes / 2 ** 20} MiB`;
    throw new SceneError(`${name}: the JSON is larger than the limit of ${limit}. Export it as .glb.`);
  }
  return { json: parseJson(decodeText(json), name, 'not valid glTF JSON', SceneError), binary };
}
