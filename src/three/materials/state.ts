// What a material's settings say about its draws, whatever its shaders are.
import {
  EqualDepth,
  LessDepth,
  LessEqualDepth,
  type Material,
  type Mesh,
  type MeshPhysicalMaterial,
  NeverDepth,
  NoBlending,
  NormalBlending,
  UnsignedByteType,
} from 'three';
import { Trait } from '../../scene/Trait.js';
import { isDeclared, usesOwn } from '../stock.js';
import { type Doubt, MOVES, NOT_HIDEABLE, UNTESTED, unknownCode } from './Verdict.js';

const doubt = (flips: number, reason: string): Doubt => ({ flips, reason });
const holes = (cause: string): Doubt =>
  doubt(Trait.Opaque, `Its material has ${cause}. If nothing shows through it, list the object in occluders.`);

export const INVISIBLE = doubt(Trait.Opaque, 'Its material is missing, or has visible = false.');
const HOOKED = unknownCode(MOVES | Trait.Hooked, 'Its material has an onBeforeRender');
const DISPLACED = unknownCode(MOVES & ~Trait.StockVertices, 'Its material has a displacementMap');
const ODD_TEST = doubt(UNTESTED, 'Its material has depthTest = false, or a depthFunc other than LessEqualDepth.');
const PUSHES_DEPTH = doubt(Trait.Revealing, 'Its material writes depth with no usual test. Set depthWrite = false.');
const STENCILLED = doubt(NOT_HIDEABLE, 'Its material has stencilWrite = true.');
const MARKS_BY_DEPTH = doubt(Trait.Revealing, 'Its material has a stencilZFail that differs from its stencilZPass.');
const MASKS = doubt(Trait.Masks, 'Its material writes depth, but has colorWrite = false or a blending of its own.');
const NOT_OVERRIDDEN = doubt(NOT_HIDEABLE, 'Its material has allowOverride = false in a pass that writes only depth.');
const LATE = holes('transparent = true or transmission');
const BLENDS = holes('colorWrite = false or a blending of its own');
const WRITES_NO_DEPTH = holes('depthWrite = false');
const CUT_OUT = holes('alphaTest, alphaHash, alphaToCoverage or wireframe');

export function materialsOf({ material }: Pick<Mesh, 'material'>): Material[] {
  return Array.isArray(material) ? material.filter(Boolean) : material ? [material] : [];
}

/** How far its displacement map can move a vertex. Only bytes are known to read as 0 to 1. */
export function displacementOf(material: Material): number {
  const { displacementMap: map, displacementScale: scale, displacementBias: bias } = material as MeshPhysicalMaterial;
  if (!map) return 0;
  if (scale !== 0 && (map.type !== UnsignedByteType || 'isCompressedTexture' in map)) return Number.POSITIVE_INFINITY;
  return Math.max(Math.abs(bias), Math.abs(scale + bias));
}

/** A node material's hook is either not called, or is three.js's own. */
export function isHooked(material: Material): boolean {
  if ('isNodeMaterial' in material) return false;
  return usesOwn(material, 'onBeforeRender') || !isDeclared(material.onBeforeRender, 'onBeforeRender');
}

export const isLit = (material: Material & { lights?: boolean; lightsNode?: unknown }): boolean =>
  'emissive' in material || 'isShadowMaterial' in material || material.lights === true || !!material.lightsNode;

const isLate = (material: Material): boolean =>
  material.transparent || (material as MeshPhysicalMaterial).transmission > 0;

/**
 * Adds to `doubts`, and returns them.
 * @param own The object's material. It sets the order of drawing even when `drawn` overrides it.
 * @param override The scene's, if the pass has one.
 */
export function addStateDoubts(
  doubts: Doubt[],
  own: Material,
  drawn: Material,
  override: Material | null,
  isWebGL: boolean,
): Doubt[] {
  const { depthTest, depthWrite, depthFunc, colorWrite, blending, stencilWrite } = drawn;
  const isDepthPass = override?.colorWrite === false;
  const blends = blending !== NoBlending && (blending !== NormalBlending || drawn.transparent);
  const replacesColor = colorWrite ? !blends : isDepthPass;
  // In WebGL a draw with no depth test writes no depth. In WebGPU it does.
  const writesDepth = depthWrite && (depthTest || !isWebGL);
  // WebGPURenderer lends an override the object's own maps.
  const shaped = isWebGL ? drawn : own;

  if (isHooked(drawn)) doubts.push(HOOKED);
  if (displacementOf(shaped) > 0) doubts.push(DISPLACED);
  if (!depthTest || (depthFunc !== LessEqualDepth && depthFunc !== LessDepth)) {
    doubts.push(ODD_TEST);
    if (writesDepth && !(depthTest && (depthFunc === EqualDepth || depthFunc === NeverDepth)))
      doubts.push(PUSHES_DEPTH);
  }
  if (stencilWrite) doubts.push(STENCILLED);
  if (stencilWrite && drawn.stencilZFail !== drawn.stencilZPass) doubts.push(MARKS_BY_DEPTH);
  if (isDepthPass && colorWrite) doubts.push(NOT_OVERRIDDEN);
  if (isLate(own)) doubts.push(LATE);
  else if (!replacesColor) doubts.push(BLENDS, ...(writesDepth ? [MASKS] : []));
  if (!depthWrite) doubts.push(WRITES_NO_DEPTH);
  if (shaped.alphaTest > 0 || drawn.alphaHash || drawn.alphaToCoverage || (drawn as MeshPhysicalMaterial).wireframe)
    doubts.push(CUT_OUT);
  return doubts;
}
