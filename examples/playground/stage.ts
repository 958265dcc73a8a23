import { Vector3 } from 'three';
import { eyeOf, type View } from '../shared/camera.js';
import type { Model } from '../shared/model.js';

/** The width of the playground's ground that is in plain sight. */
const STAGE = 900;
/** A model much larger than what its camera looks at, such as a table on a wide ground, is left to reach past the stage. */
const WIDEST_IN_DISTANCES = 4;

/** Scales a model and its view to the playground's stage, with the camera and its target in the middle. */
export function fitToStage({ boxes, bounds, view, hasCamera }: Model): { minMax: Float32Array; view: View } {
  const size = Math.max(...bounds.getSize(new Vector3()).toArray());
  const scale = STAGE / Math.max(Math.min(size, WIDEST_IN_DISTANCES * view.distance), 1.1 * view.distance);
  const [eye, target] = [eyeOf(view), view.target].map((point) => new Vector3().fromArray(Array.from(point)));
  const base = bounds.clampPoint(eye, eye).lerp(target, 0.5).setY(bounds.min.y);
  const place = (point: Vector3): number[] => point.clone().sub(base).multiplyScalar(scale).toArray();
  const [distance, znear, zfar] = [view.distance, view.znear, view.zfar].map((length) => length * scale);
  // From above, few boxes hide others.
  const pitch = hasCamera ? view.pitch : 0;
  return {
    minMax: new Float32Array(boxes.flatMap(({ min, max }) => [...place(min), ...place(max)])),
    view: { ...view, target: place(target), pitch, distance, znear, zfar },
  };
}
