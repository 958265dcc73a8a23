import { mat4 } from 'gl-matrix';
import { expandAabb, transformAabb } from '../../../src/generated/f64.js';
import { SceneError, type Vec3 } from '../../shared/scene.js';
import type { Accessors, Bounds } from './accessors.js';
import type { GltfDocument } from './document.js';
import { IDENTITY } from './hierarchy.js';

/** The box of a primitive once each morph target's offsets are added at its weight. */
export function morphed(base: Bounds, targets: { offsets: Bounds; weight: number }[]): Bounds {
  const end = (pick: typeof Math.min, from: Vec3): Vec3 =>
    from.map((value, axis) =>
      targets.reduce(
        (sum, { offsets, weight }) => sum + pick(weight * offsets.min[axis], weight * offsets.max[axis]),
        value,
      ),
    ) as Vec3;
  return { min: end(Math.min, base.min), max: end(Math.max, base.max) };
}

/** A box in the world that holds a skinned primitive: each vertex is a blend of where its joints would put it. */
export function skinned({ min, max }: Bounds, joints: number[][]): Bounds {
  const all: Bounds = { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };
  const corners = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  for (const joint of joints) {
    transformAabb(min, max, joint, corners[0], corners[1]);
    for (const corner of corners) expandAabb(corner, all.min, all.max);
  }
  return all;
}

/**
 * The matrices from a skinned mesh's own space to the world, one for each joint.
 * Nothing, with a note, if they cannot be had: a scene needs no buffers.
 */
export function jointMatrices(
  document: GltfDocument,
  accessors: Accessors,
  at: number,
  worlds: Map<number, number[]>,
): number[][] | undefined {
  try {
    const need = `skins[${at}]`;
    const { joints, inverseBindMatrices } = document.get('skins', at, 'a node');
    const inverses = inverseBindMatrices === undefined ? undefined : accessors.values(inverseBindMatrices, 16, need);
    if (inverses && inverses.length < 16 * joints.length) document.fail(`${need} has more joints than matrices.`);
    return joints.map((joint, i) => {
      const world = worlds.get(joint) ?? document.fail(`${need} has a joint, nodes[${joint}], outside the scene.`);
      return mat4.multiply([], world, [...(inverses?.subarray(16 * i, 16 * i + 16) ?? IDENTITY)]) as number[];
    });
  } catch (error) {
    if (!(error instanceof SceneError)) throw error;
    document.notes.add(`A skin is left out, and its mesh taken as modelled: ${error.message}`);
    return undefined;
  }
}
