/** Floats that the GPU holds for a box, or for a sphere: its centre, its radius and two that are not read. */
export const SLOT = 6;

export interface Shape {
  name: string;
  plural: string;
  /** Numbers that the caller gives for each. */
  numbers: number;
  /** Copies them into slots of 32-bit floats, rounding outward. */
  store(source: ArrayLike<number>, target: Float32Array): void;
}

// GPUs need not handle NaN or infinity, so awkward bounds are stored as finite ones that get the same answer.
const HUGE = 1e18;
/** Projecting a sphere squares its coordinates times the projection's scale, which must stay finite. */
const HUGE_SPHERE = 1e15;
const EVERYWHERE = [-HUGE, -HUGE, -HUGE, HUGE, HUGE, HUGE];
const EMPTY = [1, 1, 1, -1, -1, -1];

export const BOXES: Shape = {
  name: 'box',
  plural: 'boxes',
  numbers: 6,
  store(source, target) {
    for (let box = 0; box < source.length; box += SLOT) {
      let empty = false;
      let bounded = true;
      for (let i = box; i < box + 3; i++) {
        const min = source[i];
        const max = source[i + 3];
        empty ||= min > max;
        bounded &&= min > -HUGE && max < HUGE;
        target[i] = roundDown(min);
        target[i + 3] = -roundDown(-max);
      }
      if (empty || !bounded) target.set(empty ? EMPTY : EVERYWHERE, box);
    }
  },
};

export const SPHERES: Shape = {
  name: 'sphere',
  plural: 'spheres',
  numbers: 4,
  store(source, target) {
    for (let from = 0, to = 0; from < source.length; from += 4, to += SLOT) {
      const radius = source[from + 3];
      let bounded = radius >= 0 && radius < HUGE_SPHERE;
      let moved = 0;
      for (let axis = 0; axis < 3; axis++) {
        const centre = source[from + axis];
        bounded &&= Math.abs(centre) < HUGE_SPHERE;
        target[to + axis] = centre;
        moved += Math.abs(target[to + axis] - centre);
      }
      target[to + 3] = -roundDown(-radius - moved);
      if (!bounded) target.set([0, 0, 0, radius < 0 ? -1 : HUGE], to);
    }
  },
};

function roundDown(value: number): number {
  return Math.fround(value) > value ? value - Math.abs(value) * 2 ** -23 : value;
}
