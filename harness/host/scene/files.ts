import { fileURLToPath, pathToFileURL } from 'node:url';
import { SCENE_LIMITS, type Scene, SceneError } from '../../shared/scene.js';
import { readInput } from '../files/readInput.js';
import { parseGltf } from './gltf.js';

/** The file that a URI names, unless it is on another host than the scene: Windows would open `//server/share`. */
export function localPath(uri: string, scene: URL, windows?: boolean): string | undefined {
  try {
    const url = new URL(uri, scene);
    return url.host === scene.host && !url.pathname.startsWith('//') ? fileURLToPath(url, { windows }) : undefined;
  } catch {
    return undefined;
  }
}

function readBeside(scenePath: string, uri: string): ReturnType<typeof readInput> {
  const path = localPath(uri, pathToFileURL(scenePath));
  return path
    ? readInput(path, SCENE_LIMITS.fileBytes)
    : { fault: 'only files on this machine are read: save it beside the scene' };
}

/**
 * Reads a .gltf or .glb file.
 * @throws SceneError
 */
export async function readScene(path: string): Promise<Scene> {
  const file = readInput(path, SCENE_LIMITS.fileBytes);
  if ('fault' in file)
    throw new SceneError(`${path}: cannot read the scene: ${file.fault}. Pass a .gltf or .glb file.`);
  const { MeshoptDecoder: meshopt } = await import('meshoptimizer/decoder');
  await meshopt.ready;
  return parseGltf(file.bytes, path, { meshopt, readBuffer: (uri) => readBeside(path, uri) });
}
