import { expandAabb, transformAabb } from 'cullkit/f64';
import { vec3 } from 'gl-matrix';
import { MeshoptDecoder as meshopt } from 'meshoptimizer/decoder';
import { parseGltf } from '../../harness/host/scene/gltf.js';
import type { Orbit } from '../shared/orbit.js';
import type { PickedGltf } from '../shared/PickedGltf.js';

/** The length that a scene is scaled to, which suits the playground's cameras. */
const SIZE = 900;
const ORBIT_DISTANCE = 100;

/** The world bounds of a file's objects, stood on the middle of the ground, and an orbit from its first camera. */
export async function loadGltf(picked: PickedGltf): Promise<{ minMax: Float32Array; orbit: Orbit; notes: string[] }> {
  const buffers = new Map<string, { bytes: Uint8Array }>();
  for (const { uri } of picked.list('buffers')) {
    const file = typeof uri === 'string' && picked.find(uri);
    if (file) buffers.set(uri, { bytes: new Uint8Array(await file.arrayBuffer()) });
  }
  await meshopt.ready;
  const readBuffer = (uri: string) =>
    buffers.get(uri) ?? { fault: 'open it together with the scene, or open their folder' };
  const { objects, cameras, notes } = parseGltf(picked.bytes, picked.name, { meshopt, readBuffer });
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  const corners = objects.flatMap(({ min, max, world }) => {
    const bounds = [Array<number>(3), Array<number>(3)];
    transformAabb(min, max, world, bounds[0], bounds[1]);
    return bounds;
  });
  for (const corner of corners) expandAabb(corner, low, high);

  const scale = SIZE / (Math.max(...high.map((value, axis) => value - low[axis])) || 1);
  const base = [(low[0] + high[0]) / 2, low[1], (low[2] + high[2]) / 2];
  const place = (point: number[]): number[] => point.map((value, axis) => (value - base[axis]) * scale);

  const { eye, view } = cameras[0];
  const back = [view[2], view[6], view[10]];
  const orbit = {
    target: vec3.scaleAndAdd(vec3.create(), place(eye), back, -ORBIT_DISTANCE),
    yaw: Math.atan2(back[0], back[2]),
    pitch: Math.asin(back[1] * 0.999),
    distance: ORBIT_DISTANCE,
  };
  return { minMax: new Float32Array(corners.flatMap(place)), orbit, notes };
}
