// Which boxes can really be seen, by casting rays in doubles.
import type { Place, View } from './scenes.js';

/** Rays go to a grid with this many points along each side of a box. */
const SAMPLES = 5;

function blocks(walls: Float32Array, at: number, eye: number[], point: number[]): boolean {
  let enter = 0;
  let leave = 1;
  for (let axis = 0; axis < 3; axis++) {
    const first = (walls[at + axis] - eye[axis]) / (point[axis] - eye[axis]);
    const second = (walls[at + axis + 3] - eye[axis]) / (point[axis] - eye[axis]);
    enter = Math.max(enter, Math.min(first, second));
    leave = Math.min(leave, Math.max(first, second));
  }
  return enter <= leave && enter < 1;
}

function isInside(planes: Float32Array, [x, y, z]: number[]): boolean {
  for (let i = 0; i < 24; i += 4)
    if (planes[i] * x + planes[i + 1] * y + planes[i + 2] * z + planes[i + 3] < 0) return false;
  return true;
}

/**
 * Returns a test of whether a ray reaches an item. It may miss one that shows only between its rays, and so counts too
 * many as hidden: that can only lower the share of them that was culled.
 */
export function sightFrom({ eye, planes }: View, { walls, items }: Place): (id: number) => boolean {
  // A wall that stops one ray moves to the front, as it is likely to stop the next.
  const order = Array.from({ length: walls.length / 6 }, (_, wall) => 6 * wall);
  const point = [0.5, 0.5, 0.5];
  return (id) => {
    for (let sample = 0; sample < SAMPLES ** 3; sample++) {
      for (let axis = 0, rest = sample; axis < 3; axis++, rest = Math.floor(rest / SAMPLES)) {
        const low = items[6 * id + axis];
        point[axis] = low + ((items[6 * id + axis + 3] - low) * (rest % SAMPLES)) / (SAMPLES - 1);
      }
      if (!isInside(planes, point)) continue;
      const place = order.findIndex((at) => blocks(walls, at, eye, point));
      if (place < 0) return true;
      if (place > 0) order.unshift(...order.splice(place, 1));
    }
    return false;
  };
}
