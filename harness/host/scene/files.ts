import { fileURLToPath, pathToFileURL } from 'node:url';
import { SCENE_LIMITS, type Scene, SceneError } from '../../shared/scene.js';
import { readInput } from '../files/readInput.js';
import { parseGltf } from './gltf.js';

function readBeside(scenePath: string, uri: string): ReturnType<typeof readInput> {
  let path: string;
  try {
    path = fileURLToPath(new URL(uri, pathToFileURL(scenePath)));
  } catch {
    return { fault: 'only files on this machine are read: save it beside the scene' };
  }
  return readInput(path, SCENE_LIMITS.fileBytes);
}

/**
 * Reads a .gltf or .glb file.
 * @throws SceneError
 */
export function readScene(path: string): Scene {
  const file = readInput(path, SCENE_LIMITS.fileBytes);
  if ('fault' in file)
    throw new SceneError(`${path}: cannot read the scene: ${file.fault}. Pass a .gltf or .glb file.`);
  return parseGltf(file.bytes, path, { readBuffer: (uri) => readBeside(path, uri) });
}
