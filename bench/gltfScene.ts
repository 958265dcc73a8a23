import { basename, extname } from 'node:path';
import { readScene } from '../harness/host/scene/files.js';
import { transformAabb } from '../src/f64.js';
import { HEADINGS } from './race.js';
import { DRAWN_SCENES, type Scene } from './scenes.js';
import type { Settings } from './suite.js';

async function gltfScene(path: string): Promise<Scene> {
  const { objects, cameras } = await readScene(path);
  const boxes = new Float32Array(6 * objects.length);
  for (const [i, { min, max, world }] of objects.entries()) {
    transformAabb(min, max, world, boxes.subarray(6 * i), boxes.subarray(6 * i + 3));
  }
  // Some peers make NaN of an infinite far plane.
  const finite = cameras.filter(({ lens }) => lens.zfar !== null);
  const chosen = Array.from({ length: HEADINGS }, (_, i) => finite[Math.floor((i * finite.length) / HEADINGS)]);
  const name = basename(path, extname(path));
  return {
    name: name[0].toUpperCase() + name.slice(1),
    boxes: [...boxes],
    cameras: chosen.map(({ view, projection }) => ({ view: [...view], projection: [...projection] })),
  };
}

/** The scenes that are drawn at random, and the glTF one if there is one. */
export async function allScenes({ scene }: Settings): Promise<Scene[]> {
  return scene ? [...DRAWN_SCENES, await gltfScene(scene)] : DRAWN_SCENES;
}
