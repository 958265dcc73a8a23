// What a material's nodes say before they are built.
import type { Material } from 'three';
import { Trait } from '../../scene/Trait.js';
import { hasOwn, isDeclared } from '../stock.js';
import { CUSTOM_SHADOWS, type Doubt, MOVES, unknownCode, WRITES_DEPTH } from './Verdict.js';

/** A node of three.js's shading language. */
export interface ShaderNode {
  id: number;
  version: number;
  type: string;
  isNode: true;
  getChildren(): Iterable<ShaderNode>;
  /** Those of a `ContextNode`. */
  value?: object;
  node?: ShaderNode | null;
}

const BUILT_IN =
  /^(Mesh(Basic|Lambert|Phong|Standard|Physical|Toon|Matcap|Normal)|LineBasic|Points|Sprite|Shadow|)NodeMaterial$/;
/** Slots that only shade a surface. */
const SHADING_SLOT =
  /^(color|emissive|normal|roughness|metalness|ao|env|shininess|specular\w*|clearcoat\w*|sheen\w*|iridescence\w*|ior|anisotropy)Node$/;
const MOVING_SLOT = /^(position|vertex|geometry|scale|rotation|size|pointWidth)Node$/;
/** Nodes that have no effects, and give the same value wherever an instance is in the draw. */
const PURE_NODE =
  /^(Const|Uniform|Attribute|VertexColor|Texture|CubeTexture|Math|Operator|Split|Join|Convert|Set|Flip|Var|Varying|Conditional|Material|MaterialReference|Reference|NormalMap|BumpMap|Screen|Remap|ColorSpace)Node$/;
/** Entries of a context that only change the lighting. Any other may replace a matrix by one that reads the same. */
const SHADING_CONTEXT = /^(ao|shadow|shadowLight|indirect\w+|get(AO|GI|Shadow|UV|TextureLevel|Output))$/;

/** `WebGPURenderer` takes up nodes that are set on an ordinary material too. */
function nodesOf(material: Material): [slot: string, node: ShaderNode][] {
  return Object.entries(material).filter(([slot, node]) => slot.endsWith('Node') && node);
}

export function slotDoubts(material: Material, isShadowPass: boolean): Doubt[] {
  return nodesOf(material).flatMap(([slot, node]) => {
    if (MOVING_SLOT.test(slot) || (isShadowPass && slot === 'castShadowPositionNode'))
      return unknownCode(MOVES, `Its material has a ${slot}`);
    if (/^(receivedShadow|shadow)PositionNode$/.test(slot)) return CUSTOM_SHADOWS;
    return slot === 'depthNode' ? WRITES_DEPTH : slot === 'contextNode' ? contextDoubts(node, false) : [];
  });
}

/** @param hasOwnMatrices Whether `renderer.highPrecision` has put three.js's own matrices in it. */
export function contextDoubts(context: ShaderNode | null | undefined, hasOwnMatrices: boolean): Doubt[] {
  if (!context) return [];
  const isKnown = (key: string) => SHADING_CONTEXT.test(key) || (hasOwnMatrices && /^model\w*ViewMatrix$/.test(key));
  const unknown = Object.keys(context.value ?? {}).find((key) => !isKnown(key));
  if (!unknown) return contextDoubts(context.node, false);
  return [unknownCode(MOVES | Trait.PlainShadows, `A contextNode sets ${unknown}`)];
}

/**
 * Whether it is sure to build three.js's own shader, but for colours.
 * @param builder The node material that builds it, or that one's prototype.
 */
export function isPlain(material: Material, builder: Material | undefined): boolean {
  // A subclass inherits its `type`.
  if (!builder || !hasOwn(builder.constructor, 'type') || !BUILT_IN.test(builder.type)) return false;
  for (const owner of [material, builder]) {
    for (let at = owner; at; at = Object.getPrototypeOf(at)) {
      const methods = Object.getOwnPropertyNames(at).filter((name) => /^(setup|build)/.test(name));
      if (!methods.every((name) => at !== material && isDeclared(Reflect.get(at, name), name))) return false;
    }
  }
  return nodesOf(material).every(([slot, node]) => SHADING_SLOT.test(slot) && isPure(node, new Set()));
}

/** The body of an `Fn` is not known until it is built, so a call of one is not pure. */
function isPure(node: ShaderNode, seen: Set<ShaderNode>): boolean {
  if (seen.has(node)) return true;
  seen.add(node);
  return node.isNode && PURE_NODE.test(node.type) && [...node.getChildren()].every((child) => isPure(child, seen));
}
