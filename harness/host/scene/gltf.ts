import type { Scene } from '../../shared/scene.js';
import { GltfDocument, type GltfOptions } from './document.js';
import { placeCameras } from './gltfCameras.js';
import { placeObjects } from './gltfObjects.js';
import { placeNodes } from './hierarchy.js';
import { walkThrough } from './walk.js';

/**
 * The objects and cameras of a .gltf or .glb file's default scene. Runs in browsers too.
 * @param name What to call the file, in the scene and in errors.
 * @throws SceneError
 */
export function parseGltf(bytes: Uint8Array, name: string, options: GltfOptions = {}): Scene {
  const document = new GltfDocument(bytes, name, options);
  const nodes = placeNodes(document);
  const objects = placeObjects(document, nodes);
  if (objects.length === 0) {
    const { scenes, scene = 0 } = document.root;
    const advice = scenes.length > 1 ? ` Set "scene" to another of its ${scenes.length} scenes.` : '';
    document.fail(
      `there is nothing to cull: ${scenes.length > 0 ? `scenes[${scene}]` : 'it'} places no ${nodes.some(({ isHidden }) => isHidden) ? 'visible ' : ''}mesh.${advice}`,
    );
  }
  const cameras = [...placeCameras(document, nodes), ...walkThrough(objects)];
  return { name, objects, cameras, notes: [...document.notes] };
}
