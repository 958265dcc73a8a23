import type { Contract } from '../../shared/plan.js';
import type { Scene } from '../../shared/scene.js';
import { DEPTH_RANGES, fitCamera, type ObjectView, viewpointOf } from './views.js';

/** Neighbouring objects share a camera, as in a real draw. */
const RUN_LENGTH = 256;

/** Each round of `objects.length` views holds every object, and `cameras.length` rounds hold every pair. */
export function sceneViews({ objects, cameras }: Scene, needs: Contract['camera']): (index: number) => ObjectView {
  const viewpoints = cameras.map((camera) => DEPTH_RANGES.map((range) => viewpointOf(fitCamera(camera, needs), range)));
  return (index) => {
    const object = index % objects.length;
    const round = Math.floor(index / objects.length);
    const run = Math.floor(object / RUN_LENGTH);
    const viewpoint = viewpoints[(round + run) % cameras.length][round % DEPTH_RANGES.length];
    return { viewpoint, object: objects[object] };
  };
}
