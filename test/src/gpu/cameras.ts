import { mat4 } from 'gl-matrix';

export interface Lens {
  kind?: 'perspective' | 'infinite' | 'orthographic';
  depthRange?: number;
  aspect?: number;
  znear?: number;
  zfar?: number;
}

/** By default the camera at the origin that looks down -Z, with a 90° field of view, near 1 and far 100. */
export function camera(lens: Lens = {}, eye = [0, 0, 0], target = [0, 0, -1]) {
  const { kind = 'perspective', depthRange = 0, aspect = 1, znear = 1, zfar = 100 } = lens;
  const projection =
    kind === 'orthographic'
      ? mat4.ortho([], -60 * aspect, 60 * aspect, -60, 60, znear, zfar)
      : mat4.perspective([], Math.PI / 2, aspect, znear, kind === 'infinite' ? Infinity : zfar);
  const [scale, offset] = [
    [1, 0],
    [0.5, 0.5],
    [-0.5, 0.5],
  ][depthRange];
  const remap = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, scale, 0, 0, 0, offset, 1];
  const view = mat4.lookAt([], eye, target, [0, 1, 0]);
  const viewProjection = Array.from(mat4.multiply([], mat4.multiply([], remap, projection), view), Math.fround);
  return { viewProjection, depthRange, znear: kind === 'orthographic' ? 0 : znear };
}

export const cube = (x: number, y: number, z: number, half = 0.5) => [
  x - half,
  y - half,
  z - half,
  x + half,
  y + half,
  z + half,
];
