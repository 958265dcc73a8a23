import { transformAabb } from 'cullkit/f64';
import { MeshoptDecoder as meshopt } from 'meshoptimizer/decoder';
import { Box3, Ray, Vector3 } from 'three';
import { parseGltf } from '../../harness/host/scene/gltf.js';
import { findCore, STOPS } from '../../harness/host/scene/walk.js';
import type { SceneCamera, SceneObject } from '../../harness/shared/scene.js';
import type { View } from './camera.js';
import type { PickedGltf } from './PickedGltf.js';

const FOV_Y = 0.8;

/** A user's glTF, checked and measured. */
export interface Model {
  file: PickedGltf;
  /** Each object's bounds in the world. */
  boxes: Box3[];
  bounds: Box3;
  /** From the file's first perspective camera, or else from outside. */
  view: View;
  hasCamera: boolean;
  warnings: string[];
}

function boxOf({ min, max, world }: SceneObject): Box3 {
  const [low, high] = [Array<number>(3), Array<number>(3)];
  transformAabb(min, max, world, low, high);
  return new Box3().setFromArray([...low, ...high]);
}

/** Turns round the first thing that the camera looks at, so that a step is as small as what is in view. */
function viewFrom({ eye, view, lens }: SceneCamera, boxes: Box3[], bounds: Box3): View | undefined {
  if (lens.type !== 'perspective') return undefined;
  const back = new Vector3(view[2], view[6], view[10]);
  const ray = new Ray(new Vector3(...eye), back.clone().negate());
  const size = bounds.getSize(new Vector3()).length();
  const point = new Vector3();
  let [hit, nearest] = [Infinity, Infinity];
  for (const box of boxes.filter((box) => !box.containsPoint(ray.origin))) {
    if (ray.intersectBox(box, point)) hit = Math.min(hit, point.distanceTo(ray.origin));
    nearest = Math.min(nearest, box.distanceToPoint(ray.origin));
  }
  const distance = Math.max([hit, 10 * nearest, size / 4].find(Number.isFinite) ?? 0, 10 * lens.znear);
  return {
    target: ray.at(distance, point).toArray(),
    yaw: Math.atan2(back.x, back.z),
    pitch: Math.asin(Math.max(-0.9999, Math.min(back.y, 0.9999))),
    distance,
    fovY: lens.yfov,
    znear: lens.znear,
    zfar: lens.zfar ?? bounds.distanceToPoint(ray.origin) + size + distance,
  };
}

/** From a little above, where most of the objects fit the window. */
function viewFromOutside(objects: SceneObject[], bounds: Box3): View {
  const { centre, extent } = findCore(objects);
  const size = bounds.getSize(new Vector3()).length() || 1;
  const distance = (2 * (Math.hypot(...extent) || size)) / Math.min(innerWidth / innerHeight, 1);
  return { target: centre, yaw: 0.45, pitch: 0.2, distance, fovY: FOV_Y, znear: distance / 200, zfar: distance + size };
}

/**
 * Reads a model with the reader of `cullkit validate --scene`, whose errors name the place and the cause.
 * @throws SceneError
 */
export async function readModel(file: PickedGltf): Promise<Model> {
  const buffers = new Map<string, { bytes: Uint8Array }>();
  for (const { uri } of file.list('buffers')) {
    const found = typeof uri === 'string' && file.find(uri);
    if (found) buffers.set(uri, { bytes: new Uint8Array(await found.arrayBuffer()) });
  }
  await meshopt.ready;
  const readBuffer = (uri: string) =>
    buffers.get(uri) ?? { fault: 'open it together with the scene, or open their folder' };
  const { objects, cameras, notes } = parseGltf(file.bytes, file.name, { meshopt, readBuffer });

  const boxes = objects.map(boxOf);
  const bounds = boxes.reduce((all, box) => all.union(box), new Box3());
  const own = cameras.slice(0, -STOPS).find(({ lens }) => lens.type === 'perspective');
  const view = (own && viewFrom(own, boxes, bounds)) ?? viewFromOutside(objects, bounds);
  const passedOver = file.others.length > 0 ? [`Opened ${file.name}, and not ${file.others.join(', ')}.`] : [];
  return { file, boxes, bounds, view, hasCamera: own !== undefined, warnings: [...notes, ...passedOver] };
}
