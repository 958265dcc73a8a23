// What a material's draws do to a picture, as far as occlusion goes.
import { EqualDepth, LessDepth, LessEqualDepth, type Material, NeverDepth, NoBlending, NormalBlending } from 'three';
import { displacementOf, hasStockShaders, readsPicture } from '../../materials.js';
import { usesOwn } from '../../stock.js';

export const Trait = {
  /** It draws within the box of its vertices. */
  InPlace: 1,
  /** It changes nothing where something nearer is drawn. */
  Hideable: 2,
  /** It replaces the colour and depth of all that its triangles cover. */
  Opaque: 4,
  /** It can let something show that is behind an opaque mesh, so nothing may be hidden while it is in view. */
  Revealing: 8,
  /** It has a hook, which may do anything. */
  Hooked: 16,
} as const;

/** Those that several materials have only if each does. */
const SHARED = Trait.InPlace | Trait.Hideable | Trait.Opaque;

export const combine = (a: number, b: number): number => (a & b & SHARED) | ((a | b) & ~SHARED);

/** A material's traits in one pass. */
export interface MaterialState {
  material: Material;
  pass: number;
  traits: number;
}

/** @param isWebGL In WebGL a draw with no depth test writes no depth. In WebGPU it does. */
export function traitsOf(material: Material, isWebGL: boolean): number {
  // It draws nothing, so it hides nothing.
  if (!material.visible) return Trait.InPlace | Trait.Hideable;
  const { depthTest, depthWrite, depthFunc, colorWrite, blending, stencilWrite } = material;
  const { wireframe, transmission } = material as { wireframe?: boolean; transmission?: number };
  const isLate = material.transparent || Number(transmission) > 0;
  const replacesColor = colorWrite && (blending === NormalBlending || blending === NoBlending);
  const keepsNearer = depthTest && (depthFunc === LessEqualDepth || depthFunc === LessDepth);
  const writesDepth = depthWrite && (depthTest || !isWebGL);
  let traits = usesOwn(material, 'onBeforeRender') && !('isNodeMaterial' in material) ? Trait.Hooked : 0;

  const mayPushDepthBack =
    writesDepth && !keepsNearer && !(depthTest && [EqualDepth, NeverDepth].includes(depthFunc as never));
  // Drawn between a hidden mesh and its occluder, it keeps the occluder out and leaves the hidden colour in.
  const holdsOut = writesDepth && !isLate && !replacesColor;
  const marksByDepth = stencilWrite && material.stencilZFail !== material.stencilZPass;
  if (mayPushDepthBack || holdsOut || marksByDepth || (!isLate && readsPicture(material))) traits |= Trait.Revealing;

  if (!hasStockShaders(material) || displacementOf(material) > 0) return traits;
  traits |= Trait.InPlace;
  if (!keepsNearer || stencilWrite || material.polygonOffset || wireframe) return traits;
  traits |= Trait.Hideable;
  const hasHoles = material.alphaTest > 0 || material.alphaHash || material.alphaToCoverage;
  const isCut = hasHoles || !!material.clippingPlanes?.length;
  return depthWrite && replacesColor && !isLate && !isCut ? traits | Trait.Opaque : traits;
}
