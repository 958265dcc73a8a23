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

/** Where a camera stands, and its lens. */
export interface View extends Orbit, Lens {}

export interface Camera extends Lens {
  eye: vec3;
  view: mat4;
  projection: mat4;
  viewProjection: mat4;
}

export function eyeOf({ target, yaw, pitch, distance }: Orbit): vec3 {
  const back = [Math.sin(yaw) * Math.cos(pitch), Math.sin(pitch), Math.cos(yaw) * Math.cos(pitch)];
  return vec3.scaleAndAdd([], target, back, distance);
}

export function cameraOf({ fovY, znear, zfar, ...orbit }: View, aspect: number): Camera {
  const eye = eyeOf(orbit);
  const view = mat4.lookAt(mat4.create(), eye, orbit.target, [0, 1, 0]);
  const projection = mat4.perspective(mat4.create(), fovY, aspect, znear, zfar);
  return { fovY, znear, zfar, eye, view, projection, viewProjection: mat4.multiply(mat4.create(), projection, view) };
}
