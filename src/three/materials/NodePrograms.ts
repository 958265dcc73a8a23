// Reads the programs that WebGPURenderer builds, as it draws with them.
import { type Material, type MeshPhysicalMaterial, NoBlending, type Scene } from 'three';
import { Trait } from '../../scene/Trait.js';
import { isKnownRelease } from '../release.js';
import { override } from '../renderer/Edits.js';
import { type Drawable, Kind, kindOf } from './kind.js';
import { nodeDoubts } from './nodeDoubts.js';
import { contextDoubts, isPlain, type ShaderNode, slotDoubts } from './nodeSlots.js';
import { type PassReader, type Reading, Readings } from './Readings.js';
import { isLit } from './state.js';
import { type Doubt, NOT_COMPILED, SHADOWED, unknownCode, WRITES_DEPTH } from './Verdict.js';

/** A shader as it was built. */
interface BuilderState {
  vertexShader: string;
  fragmentShader: string;
  hardwareClipping?: boolean;
  nodeAttributes: { node?: ShaderNode | null }[];
  updateBeforeNodes: ShaderNode[];
}

interface RenderObject {
  object: Drawable;
  material: Material & { hardwareClipping?: boolean };
  scene: Scene;
  group?: { materialIndex: number } | null;
  clippingContext?: { unionPlanes?: unknown[]; intersectionPlanes?: unknown[] } | null;
  getNodeBuilderState(): BuilderState;
}

interface Backend {
  draw(renderObject: RenderObject, ...rest: unknown[]): void;
}

interface Outputs extends ShaderNode {
  outputNodes: Record<string, ShaderNode>;
  blendModes?: Record<string, { blending: number }>;
}

export interface NodeRendererInternals {
  backend: Backend;
  library?: { getMaterialNodeClass(type: string): { prototype: Material } | null };
  contextNode?: ShaderNode;
  highPrecision?: boolean;
  logarithmicDepthBuffer?: boolean;
  getMRT(): Outputs | null;
}

const READS_PICTURE: Doubt = {
  flips: Trait.ReadsPicture,
  reason:
    'Its nodes may read the viewport before the opaque objects are drawn. Set transparent = true on its material.',
};
const NEW_RELEASE = unknownCode(NOT_COMPILED.flips, 'Its nodes cannot be judged on a release of three.js this new');
const BLENDS_OUTPUT: Doubt = { flips: Trait.Opaque, reason: 'An output of the MRT has a blend mode of its own.' };

/** What a material is built with, besides its own nodes. */
function sharedNodes(renderer: NodeRendererInternals, scene: Scene): (ShaderNode | null | undefined)[] {
  const { fogNode, environmentNode } = scene as unknown as Record<string, ShaderNode | undefined>;
  const { contextNode } = renderer;
  const hasContext = contextNode?.node || Object.keys(contextNode?.value ?? {}).length > 0;
  return [renderer.getMRT(), fogNode, environmentNode, hasContext ? contextNode : null];
}

/** `WebGPURenderer` draws a shadow map by rendering the scene again, with such an `overrideMaterial`. */
export const isShadowMaterial = (material: Material | null): boolean =>
  !!material && ('isShadowPassMaterial' in material || 'isShadowNodeMaterial' in material);

export class NodePrograms {
  readonly readings = new Readings();
  readonly #renderer: NodeRendererInternals;
  /** For each material, the shaders that its readings have been given, and for which kinds of object. */
  readonly #seen = new WeakMap<Material, Map<BuilderState, number[]>>();
  readonly #doubts = new WeakMap<BuilderState, Doubt[]>();
  /** What each reading's nodes say, and whether that is enough until its shader is seen. */
  readonly #slots = new WeakMap<Reading, { doubts: Doubt[]; isPlain: boolean }>();
  #backend: Backend | undefined = undefined;
  #unwrap: (() => void) | undefined = undefined;

  constructor(renderer: NodeRendererInternals) {
    this.#renderer = renderer;
  }

  beginPass(scene: Scene): PassReader {
    const renderer = this.#renderer;
    // With no draws to learn from, only plain materials are known.
    if (isKnownRelease()) this.#watchDraws();
    const unseen = isKnownRelease() ? NOT_COMPILED : NEW_RELEASE;
    const shared = contextDoubts(renderer.contextNode, renderer.highPrecision === true);
    const { outputNodes, blendModes = {} } = renderer.getMRT() ?? {};
    if (outputNodes?.depth) shared.push(WRITES_DEPTH);
    if (Object.entries(blendModes).some(([name, { blending }]) => name !== 'output' && blending !== NoBlending))
      shared.push(BLENDS_OUTPUT);
    const isPlainPass = !sharedNodes(renderer, scene).some(Boolean);

    return {
      context: this.#contextOf(scene),
      read: (reading, _, own, drawn) => {
        let slots = this.#slots.get(reading);
        const isNew = !slots || reading.version !== own.version;
        if (!slots || isNew) {
          const isShadow = isShadowMaterial(drawn);
          const doubts = slotDoubts(own, isShadow).concat(drawn === own || isShadow ? [] : slotDoubts(drawn, false));
          if (reading.kind & Kind.ReceivesShadow && isLit(drawn)) doubts.push(SHADOWED);
          slots = { doubts, isPlain: [own, drawn].every((material) => isPlain(material, this.#builderOf(material))) };
          this.#slots.set(reading, slots);
          this.#seen.delete(own);
          reading.restart(own.version);
        }
        if (reading.doubts || (slots.isPlain && isPlainPass)) return slots.doubts.concat(shared, reading.doubts ?? []);
        // It is about to be drawn, or else never is.
        const mayReadPicture = (isNew || unseen === NEW_RELEASE) && !slots.isPlain && !own.transparent;
        return slots.doubts.concat(shared, unseen, mayReadPicture ? READS_PICTURE : []);
      },
    };
  }

  dispose(): void {
    this.#unwrap?.();
    this.#backend = undefined;
  }

  #builderOf(material: Material): Material | undefined {
    if ('isNodeMaterial' in material) return material;
    return this.#renderer.library?.getMaterialNodeClass(material.type)?.prototype;
  }

  #contextOf(scene: Scene): string {
    const material = scene.overrideMaterial;
    // Older releases raise the version of a shadow's material as they draw with it.
    const overriding = isShadowMaterial(material) ? 'shadow' : material && `${material.id}.${material.version}`;
    return `${sharedNodes(this.#renderer, scene).map((node) => node && `${node.id}.${node.version}`)} ${overriding}`;
  }

  /** The renderer may fall back to another back end when it starts. */
  #watchDraws(): void {
    const { backend } = this.#renderer;
    if (backend === this.#backend) return;
    this.#unwrap?.();
    this.#backend = backend;
    const { draw } = backend;
    this.#unwrap = override(backend, 'draw', (renderObject, ...rest) => {
      this.#noteDraw(renderObject);
      draw.call(backend, renderObject, ...rest);
    });
  }

  #noteDraw(renderObject: RenderObject): void {
    const { object, group, scene } = renderObject;
    const own = Array.isArray(object.material) ? object.material[group?.materialIndex ?? 0] : object.material;
    const state = renderObject.getNodeBuilderState();
    const [kind, seen] = [kindOf(object), this.#seen.get(own)];
    if (!own || seen?.get(state)?.includes(kind)) return;
    this.#seen.set(own, (seen ?? new Map()).set(state, [kind, ...(seen?.get(state) ?? [])]));
    const reading = this.readings.of(own, kind, this.#contextOf(scene));
    if (reading.version !== own.version) return;
    const doubts = this.#doubts.get(state) ?? this.#read(renderObject, state, own);
    this.#doubts.set(state, doubts);
    reading.add(doubts);
  }

  #read({ object, material, clippingContext }: RenderObject, state: BuilderState, own: Material): Doubt[] {
    const { unionPlanes = [], intersectionPlanes = [] } = clippingContext ?? {};
    const clipsUnion = unionPlanes.length > 0 && !(state.hardwareClipping ?? material.hardwareClipping);
    const doubts = nodeDoubts({
      vertexShader: state.vertexShader,
      fragmentShader: state.fragmentShader,
      kind: kindOf(object),
      isDisplaced: !!(material as MeshPhysicalMaterial).displacementMap,
      // Older releases write the distance from a point light.
      writesDepth:
        !!this.#renderer.logarithmicDepthBuffer || (isShadowMaterial(material) && !!Reflect.get(material, 'depthNode')),
      clippingDiscards: +clipsUnion + +(intersectionPlanes.length > 0),
      nodeAttributes: state.nodeAttributes.filter(({ node }) => node).length,
    });
    const isEarly = !own.transparent && !((own as MeshPhysicalMaterial).transmission > 0);
    const readsPicture = state.updateBeforeNodes.some(({ type }) => /^Viewport.*Texture/.test(type));
    if (isEarly && readsPicture) doubts.push(READS_PICTURE);
    if (state.updateBeforeNodes.some((node) => 'isShadowNode' in node)) doubts.push(SHADOWED);
    return doubts;
  }
}
