import { vec3 } from 'gl-matrix';

const STRANDS = [
  [1, 0.52, 0.08],
  [0.03, 0.36, 0.7],
];
const RUNG = [0.75, 0.78, 0.85];

/** A double helix bent into a ring, as `Spheres` takes it. */
export function createHelix(steps: number): Float32Array {
  const spheres: number[] = [];
  for (let step = 0; step < steps; step++) {
    const around = (step / steps) * 2 * Math.PI;
    const twist = around * 7;
    const add = (offset: number, radius: number, color: number[]): void => {
      const center = vec3.rotateY([], [24 + offset * Math.cos(twist), offset * Math.sin(twist), 0], [0, 0, 0], around);
      spheres.push(...center, radius, ...color);
    };
    add(5, 1.15, STRANDS[0]);
    add(-5, 1.15, STRANDS[1]);
    if (step % 2 === 0) for (let offset = -3.6; offset < 4; offset += 0.8) add(offset, 0.45, RUNG);
  }
  return new Float32Array(spheres);
}
