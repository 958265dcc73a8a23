import { Box3, type BufferGeometry, Matrix4, type SkinnedMesh, Vector3 } from 'three';
import { type Shape, versionOf } from '../Shape.js';
import { isStockMethod } from '../stock.js';
import { haveSameItems } from './ObjectRecord.js';

interface Skin {
  madeFrom: unknown[];
  /** Around the vertices that each bone moves. There are none if the weights do not blend. */
  boxes: Map<number, Box3> | undefined;
  /** The least and the most that a vertex's weights add up to. Weights in bytes do not quite make 1. */
  sums: [number, number];
}

const skins = /* @__PURE__ */ new WeakMap<BufferGeometry, Skin>();
const matrix = /* @__PURE__ */ new Matrix4();
const part = /* @__PURE__ */ new Box3();
const whole = /* @__PURE__ */ new Box3();
const point = /* @__PURE__ */ new Vector3();

/**
 * A box around a skinned mesh in its own space, if one can be known. A vertex is a blend of the places that its bones
 * take it to, so it is within the box around all of those.
 */
export function skinnedBox(
  { geometry, skeleton, bindMatrix, bindMatrixInverse }: SkinnedMesh,
  shape: Shape,
): number[] | undefined {
  const { boxes, sums } = skinOf(geometry, shape);
  if (!boxes || !skeleton || !isStockMethod(skeleton, 'update')) return undefined;
  whole.makeEmpty();
  for (const [index, box] of boxes) {
    const bone = skeleton.bones[index];
    if (!bone) return undefined;
    matrix
      .multiplyMatrices(bindMatrixInverse, bone.matrixWorld)
      .multiply(skeleton.boneInverses[index])
      .multiply(bindMatrix);
    whole.union(part.copy(box).applyMatrix4(matrix));
  }
  const [least, most] = sums;
  return [
    ...whole.min.toArray().map((x) => Math.min(least * x, most * x)),
    ...whole.max.toArray().map((x) => Math.max(least * x, most * x)),
  ];
}

function skinOf(geometry: BufferGeometry, shape: Shape): Skin {
  const { position, skinIndex, skinWeight } = geometry.attributes;
  const madeFrom = [shape, skinIndex, versionOf(skinIndex), skinWeight, versionOf(skinWeight)];
  const known = skins.get(geometry);
  if (known && haveSameItems(known.madeFrom, madeFrom)) return known;

  const skin: Skin = { madeFrom, boxes: undefined, sums: [1, 1] };
  skins.set(geometry, skin);
  if (
    !shape.isReadable ||
    !position.array ||
    ![skinIndex, skinWeight].every((each) => each?.array && each.itemSize === 4)
  )
    return skin;
  const boxes = new Map<number, Box3>();
  const getters = ['getX', 'getY', 'getZ', 'getW'] as const;
  for (let vertex = 0; vertex < position.count; vertex++) {
    point.fromBufferAttribute(position, vertex);
    let sum = 0;
    for (const get of getters) {
      const [bone, weight] = [skinIndex[get](vertex), skinWeight[get](vertex)];
      if (!(weight >= 0)) return skin;
      if (weight > 0) boxes.set(bone, (boxes.get(bone) ?? new Box3()).expandByPoint(point));
      sum += weight;
    }
    skin.sums[0] = Math.min(skin.sums[0], sum);
    skin.sums[1] = Math.max(skin.sums[1], sum);
  }
  // Morph targets move vertices before the bones do, to anywhere in the shape's box.
  if (geometry.morphAttributes.position) for (const box of boxes.values()) box.setFromArray(shape.box);
  skin.boxes = boxes;
  return skin;
}
