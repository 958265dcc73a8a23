// Where an object can draw.
import type { BufferGeometry, Camera, Mesh, SkinnedMesh } from 'three';
import { isAffine, placeBox, worldBox } from '../../scene/worldBox.js';
import type { Shape } from '../Shape.js';
import type { GeometryState } from './GeometryState.js';
import type { MaterialState } from './MaterialState.js';
import { haveSameItems, type ObjectRecord } from './ObjectRecord.js';
import { OBJECT } from './reasons.js';
import type { SceneObject } from './SceneNode.js';
import { skinnedBox } from './skinnedBox.js';

const ORIGIN = [0, 0, 0, 0, 0, 0];

/**
 * Brings a record's box up to date. Returns a reason if it has none.
 * @param isVouchedFor Whether the user promises that it stays within the bounds that its geometry declares.
 */
export function measureBox(
  record: ObjectRecord,
  { shape, isMorphed }: GeometryState,
  isVouchedFor: boolean,
): string | undefined {
  const { object, moves } = record.node;
  const isPlain = !isMorphed && !isVouchedFor && !object.isSkinnedMesh && !object.isSprite;
  if (isPlain && shape && record.boxShape === shape && record.readMoves === moves) return undefined;

  record.boxShape = undefined;
  const model = object.matrixWorld.elements;
  if (!shape) return OBJECT.changing;
  if (!isAffine(model)) return OBJECT.projective;
  if (isMorphed && !hasUsualWeights(object as unknown as Mesh)) return OBJECT.morphWeights;
  const drawn = object.isSkinnedMesh
    ? skinnedBox(object as unknown as SkinnedMesh, shape)
    : object.isSprite
      ? ORIGIN
      : shape.box;
  if (!drawn) return OBJECT.oddSkin;
  const local = isVouchedFor && !object.isSprite ? withDeclaredBounds(drawn, object.geometry) : drawn;

  placeBox(local, model, 0);
  // Bones are given to the GPU in world space.
  record.reach = Math.max(
    reachOf(local) * object.matrixWorld.getMaxScaleOnAxis(),
    object.isSkinnedMesh ? reachOf(worldBox) : 0,
  );
  if (record.readMoves !== moves || !haveSameItems(record.box, worldBox)) record.noteChange();
  for (let i = 0; i < 6; i++) record.box[i] = worldBox[i];
  if (isPlain) record.boxShape = shape;
  return undefined;
}

/** Sets how far beyond its box a line, a point or a sprite is drawn, and how far towards the eye anything is. */
export function measureOverhang(
  record: ObjectRecord,
  material: MaterialState,
  camera: Camera,
  pixelSize: number,
): void {
  const isThin = !record.isMesh || material.isWireframe;
  if (!isThin && material.pulledForward === 0 && !record.overhang) return;
  const { object } = record.node;
  // One pixel more, as a GPU rounds a width and lengthens a line.
  let pixels = isThin ? 1 : 0;
  let length = 0;
  let spread = 0;
  if (object.isSprite) {
    length = spriteRadius(object, record.geometry?.shape) * Math.max(camera.matrixWorld.getMaxScaleOnAxis(), 1);
    if (!material.isAttenuated) spread = length;
  } else if (object.isPoints && material.isAttenuated && camera.projectionMatrix.elements[11] === -1) {
    // three.js takes any other projection for an orthographic one, and does not attenuate.
    length = (material.width / 2) * pixelSize;
  } else if (isThin) pixels += material.width / 2;

  const depthSteps = material.pulledForward < Infinity ? material.pulledForward : 0;
  const last = record.overhang;
  if (last?.pixels === pixels && last.length === length && last.spread === spread && last.depthSteps === depthSteps)
    return;
  record.overhang = { pixels, length, spread, depthSteps };
  record.noteChange();
}

/** The distance of a box's farthest corner from the origin. */
export function reachOf(box: ArrayLike<number>): number {
  const x = Math.max(-box[0], box[3]);
  const y = Math.max(-box[1], box[4]);
  const z = Math.max(-box[2], box[5]);
  return box[0] > box[3] ? 0 : Math.sqrt(x * x + y * y + z * z);
}

/** It may be turned by any angle on screen. */
function spriteRadius({ center, matrixWorld }: SceneObject, shape: Shape | undefined): number {
  return (
    ((shape ? reachOf(shape.box) : 0) + Math.hypot(center.x - 0.5, center.y - 0.5)) * matrixWorld.getMaxScaleOnAxis()
  );
}

function hasUsualWeights({ morphTargetInfluences = [] }: Mesh): boolean {
  return morphTargetInfluences.every((weight) => weight >= 0 && weight <= 1);
}

/** Users make room for a shader by widening either. */
function withDeclaredBounds(drawn: ArrayLike<number>, { boundingBox, boundingSphere }: BufferGeometry): number[] {
  const box = Array.from(drawn);
  const include = (axis: number, min: number, max: number): void => {
    box[axis] = Math.min(box[axis], min);
    box[axis + 3] = Math.max(box[axis + 3], max);
  };
  for (let axis = 0; boundingBox && axis < 3; axis++) {
    include(axis, boundingBox.min.getComponent(axis), boundingBox.max.getComponent(axis));
  }
  if (!boundingSphere) return box;
  // A sphere that was computed from the box, or from the vertices, says nothing more.
  const { center, radius } = boundingSphere;
  const around = box.map((bound, i) => bound - center.getComponent(i % 3));
  const halfDiagonal = Math.hypot(box[3] - box[0], box[4] - box[1], box[5] - box[2]) / 2;
  if (Math.max(radius, reachOf(around)) <= 1.001 * halfDiagonal) return box;
  for (let axis = 0; axis < 3; axis++)
    include(axis, center.getComponent(axis) - radius, center.getComponent(axis) + radius);
  return box;
}
