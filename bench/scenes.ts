import { clusteredWorkload, inSpatialOrder, randomWorkload, viewOf, type Workload, workloadOf } from './workload.js';

export const COUNT = 100_000;

const DRAWN = {
  'Random order': () => randomWorkload(COUNT),
  'Spatial order': () => inSpatialOrder(randomWorkload(COUNT)),
  Towns: () => clusteredWorkload(COUNT),
};

/** Plain data, so that it can cross to another process or to a page. A scene that is drawn there needs only its name. */
export type Scene =
  { name: keyof typeof DRAWN } | { name: string; boxes: number[]; cameras: { view: number[]; projection: number[] }[] };

export const DRAWN_SCENES = Object.keys(DRAWN).map((name) => ({ name })) as Scene[];

export function workloadFor(scene: Scene): Workload {
  if (!('boxes' in scene)) return DRAWN[scene.name]();
  const views = scene.cameras.map(({ view, projection }) => viewOf(view, projection));
  return workloadOf(Float32Array.from(scene.boxes), views);
}
