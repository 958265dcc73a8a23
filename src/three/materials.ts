// What can be known about a material's shaders without reading them.
import type { Material, Mesh } from 'three';
import { hasOwn, usesOwn } from './stock.js';

/** A node of three.js's shading language. */
interface ShaderNode {
  isNode: true;
  type: string;
  getChildren(): Iterable<ShaderNode>;
}

const BUILT_IN = /^Mesh(Basic|Lambert|Phong|Standard|Physical|Toon|Matcap|Normal|Depth|Distance)(Node)?Material$/;
/** Slots that only shade a surface. Any other may move it, or cut holes in it. */
const SHADING_SLOT =
  /^(color|emissive|normal|roughness|metalness|ao|env|lights|shininess|specular\w*|clearcoat\w*|sheen\w*|iridescence\w*|ior|anisotropy)Node$/;
/** Nodes that give the same value wherever an instance is in the draw, and that have no effects. */
const PURE_NODE =
  /^(Const|Uniform|Attribute|VertexColor|Texture|CubeTexture|Math|Operator|Split|Join|Convert|Set|Flip|Var|Varying|Conditional|Material|MaterialReference|Reference|NormalMap|BumpMap|Screen|Remap|ColorSpace)Node$/;

export function materialsOf({ material }: Pick<Mesh, 'material'>): Material[] {
  return Array.isArray(material) ? material.filter(Boolean) : material ? [material] : [];
}

/** Whether its shaders are three.js's own, but for nodes that only shade. */
export function hasStockShaders(material: Material): boolean {
  if (!BUILT_IN.test(material.type) || usesOwn(material, 'onBeforeCompile')) return false;
  // A node material's hook is either not called, or is three.js's own.
  if (!('isNodeMaterial' in material) && usesOwn(material, 'onBeforeRender')) return false;
  return isStockClass(material) && nodesOf(material).every(([slot, node]) => SHADING_SLOT.test(slot) && isPure(node));
}

/**
 * Whether a node material may depend on an instance's place in the draw, as `instanceIndex` and `range` do.
 * @param mayMove Whether the user has allowed for nodes that move vertices.
 */
export function needsEveryInstance(material: Material, mayMove: boolean): boolean {
  const moves = (slot: string): boolean => /^(position|vertex|geometry|castShadowPosition)Node$/.test(slot);
  const isStock = material.type === 'NodeMaterial' || BUILT_IN.test(material.type);
  if (!isStock || !isStockClass(material)) return true;
  return nodesOf(material).some(([slot, node]) => !isPure(node) || (moves(slot) && !mayMove));
}

/** How far its displacement map can move a vertex. */
export function displacementOf(material: Material): number {
  const displaced = material as { displacementMap?: unknown; displacementScale?: number; displacementBias?: number };
  const { displacementMap, displacementScale = 0, displacementBias = 0 } = displaced;
  return displacementMap ? Math.max(Math.abs(displacementBias), Math.abs(displacementScale + displacementBias)) : 0;
}

/** A subclass of a node material inherits its `type`, and may build any shader. */
function isStockClass(material: Material): boolean {
  return !('isNodeMaterial' in material) || hasOwn(material.constructor, 'type');
}

const slotsByMaterial = /* @__PURE__ */ new WeakMap<Material, { version: number; slots: string[] }>();

/** `WebGPURenderer` takes up nodes that are set on an ordinary material too. */
function nodesOf(material: Material): [string, ShaderNode][] {
  let known = slotsByMaterial.get(material);
  if (known?.version !== material.version) {
    known = { version: material.version, slots: Object.keys(material).filter((key) => key.endsWith('Node')) };
    slotsByMaterial.set(material, known);
  }
  const nodes = material as unknown as Record<string, ShaderNode | null>;
  return known.slots.filter((slot) => nodes[slot]).map((slot) => [slot, nodes[slot] as ShaderNode]);
}

const purity = /* @__PURE__ */ new WeakMap<ShaderNode, boolean>();

/** The body of an `Fn` is not known until it is built, so a call of one is not pure. */
function isPure(node: ShaderNode): boolean {
  let pure = purity.get(node);
  if (pure === undefined) {
    purity.set(node, false);
    pure = node.isNode === true && PURE_NODE.test(node.type) && [...node.getChildren()].every(isPure);
    purity.set(node, pure);
  }
  return pure;
}

/** Whether a node material can be seen to read the picture so far, as refraction does. */
export function readsPicture(material: Material): boolean {
  return nodesOf(material).some(([, node]) => readsViewport(node));
}

const viewportReaders = /* @__PURE__ */ new WeakMap<ShaderNode, boolean>();

function readsViewport(node: ShaderNode): boolean {
  let reads = viewportReaders.get(node);
  if (reads === undefined) {
    viewportReaders.set(node, false);
    reads =
      node.isNode === true && (/^Viewport.*Texture/.test(node.type) || [...node.getChildren()].some(readsViewport));
    viewportReaders.set(node, reads);
  }
  return reads;
}
