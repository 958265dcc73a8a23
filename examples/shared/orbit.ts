import { mat4, vec3 } from 'gl-matrix';

/** A camera that circles a target. Angles are in radians. */
export interface Orbit {
  target: vec3;
  yaw: number;
  pitch: number;
  distance: number;
}

export interface Lens {
  fovY: number;
  znear: number;
  zfar: number;
}

export interface Camera extends Lens {
  eye: vec3;
  view: mat4;
  projection: mat4;
  viewProjection: mat4;
}

export function cameraOf({ target, yaw, pitch, distance }: Orbit, lens: Lens, aspect: number): Camera {
  const back = [Math.sin(yaw) * Math.cos(pitch), Math.sin(pitch), Math.cos(yaw) * Math.cos(pitch)];
  const eye = vec3.scaleAndAdd(vec3.create(), target, back, distance);
  const view = mat4.lookAt(mat4.create(), eye, target, [0, 1, 0]);
  const projection = mat4.perspective(mat4.create(), lens.fovY, aspect, lens.znear, lens.zfar);
  return { ...lens, eye, view, projection, viewProjection: mat4.multiply(mat4.create(), projection, view) };
}

/** Drag to turn, shift-drag or right-drag to move over the ground, scroll to zoom. */
export function steer(surface: HTMLElement, current: () => Orbit, onChange: () => void): void {
  surface.addEventListener('pointerdown', (event) => surface.setPointerCapture(event.pointerId));
  surface.addEventListener('contextmenu', (event) => event.preventDefault());
  surface.addEventListener('pointermove', ({ pointerId, movementX, movementY, shiftKey, buttons }) => {
    if (!surface.hasPointerCapture(pointerId)) return;
    const orbit = current();
    if (shiftKey || buttons > 1) {
      const step = vec3.rotateY([], [movementX, 0, movementY], [0, 0, 0], orbit.yaw);
      vec3.scaleAndAdd(orbit.target, orbit.target, step, -orbit.distance / 700);
    } else {
      orbit.yaw -= movementX / 250;
      orbit.pitch = Math.max(-1.5, Math.min(1.5, orbit.pitch + movementY / 250));
    }
    onChange();
  });
  surface.addEventListener(
    'wheel',
    (event) => {
      event.preventDefault();
      current().distance *= Math.exp(event.deltaY / 1000);
      onChange();
    },
    { passive: false },
  );
}
