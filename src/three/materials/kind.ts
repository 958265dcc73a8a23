import type { BufferGeometry, Material, Object3D } from 'three';

/** A mesh, a line, points or a sprite. */
export interface Drawable extends Object3D {
  geometry: BufferGeometry;
  material: Material | Material[];
}

/** What three.js reads of an object when it makes a material's program. Each is one bit. */
export const Kind = {
  Instanced: 1,
  Batched: 2,
  Skinned: 4,
  Morphed: 8,
  Sprite: 16,
  Points: 32,
  InstanceColors: 64,
  InstanceMorphs: 128,
  Normals: 256,
  Tangents: 512,
  Colors: 1024,
  ReceivesShadow: 2048,
} as const;

/** Those that change how a vertex gets to the screen. */
export const PLACING = Kind.Instanced | Kind.Batched | Kind.Skinned | Kind.Morphed | Kind.Sprite | Kind.Points;

/** Objects of one kind get the same program from a material. */
export function kindOf(drawable: Drawable): number {
  const object = drawable as Drawable & Record<string, unknown>;
  const { attributes, morphAttributes } = object.geometry;
  let kind = object.receiveShadow ? Kind.ReceivesShadow : 0;
  if (object.isInstancedMesh) {
    kind |= Kind.Instanced;
    if (object.instanceColor) kind |= Kind.InstanceColors;
    if (object.morphTexture) kind |= Kind.InstanceMorphs;
  }
  if (object.isBatchedMesh) kind |= Kind.Batched;
  if (object.isSkinnedMesh) kind |= Kind.Skinned;
  if (object.isSprite) kind |= Kind.Sprite;
  if (object.isPoints) kind |= Kind.Points;
  if (morphAttributes.position) kind |= Kind.Morphed;
  if (attributes.normal) kind |= Kind.Normals;
  if (attributes.tangent) kind |= Kind.Tangents;
  return attributes.color ? kind | Kind.Colors : kind;
}
