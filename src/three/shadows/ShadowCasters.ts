import {
  type LightShadow,
  type Object3D,
  type PerspectiveCamera,
  type Scene,
  VSMShadowMap,
  type WebGLRenderer,
} from 'three';
import type { CulledPass } from '../../scene/CulledPass.js';
import { Receivers, ShadowTest } from '../../scene/ShadowTest.js';
import { Trait } from '../../scene/Trait.js';
import { seeAlike } from '../../scene/View.js';
import { isAffine, placeBox, worldBox } from '../../scene/worldBox.js';
import { MaterialJudge } from '../materials/MaterialJudge.js';
import { displacementOf, materialsOf } from '../materials/state.js';
import { Verdict } from '../materials/Verdict.js';
import { WebGLPrograms } from '../materials/WebGLPrograms.js';
import type { Blocker, Pass } from '../renderer/pass.js';
import type { ObjectRecord } from '../scene/ObjectRecord.js';
import type { RecordReader } from '../scene/RecordReader.js';
import { Lineage, Role, type SceneNode } from '../scene/SceneNode.js';
import { declaredMethod, isBatchMethod, isStockMethod } from '../stock.js';
import { type MapDraw, ShadowMaps, type Viewers } from './ShadowMaps.js';
import { shadowLightOf } from './shadowLight.js';

/** A pass of a camera, whose picture the shadow maps are for. */
interface Viewer {
  readonly pass: Pass;
  readonly culled: CulledPass;
  /** There is none if not all that the pass draws is known. */
  readonly reader: RecordReader | undefined;
  readonly hooked: readonly ObjectRecord[];
  /** Those that casters are tested against. */
  readonly buffers: CulledPass['buffers'];
  receivers?: Receivers;
}

const WHY_WHOLE = {
  unknownMap: 'Every caster is drawn, as the shadow map is not drawn in a way that is known.',
  unknownScene: 'Every caster is drawn, as not all that the camera draws is known.',
  nested: 'Every caster is drawn, as the pass around this one may use the same shadow map.',
  notUpdated: 'Every caster is drawn, as the shadow map has autoUpdate = false, and so is kept for later views.',
  filtered: 'Every caster is drawn, as the shadow has a filterNode or a biasNode. Use shadow.radius and shadow.bias.',
};
/** For an object that the map does not draw. */
const NOT_DRAWN = /* @__PURE__ */ new Verdict([]);
const SKIPPABLE = Trait.InPlace | Trait.Hideable;

/** Leaves out of each shadow map the casters whose shadow cannot fall on anything that the camera sees. */
export class ShadowCasters implements Viewers {
  readonly #maps = new ShadowMaps(this);
  readonly #viewers: Viewer[] = [];
  /** The objects whose hooks have run and left the depth buffer alone. */
  #harmlessHooks = new WeakSet<ObjectRecord>();
  #draw: MapDraw | undefined;
  #renderer: WebGLRenderer | undefined;

  constructor(readonly scene: Scene) {}

  get current(): CulledPass | undefined {
    return this.#viewers[this.#viewers.length - 1]?.culled;
  }

  beginPass(pass: Pass, culled: CulledPass, reader: RecordReader | undefined): void {
    this.#renderer = pass.renderer as WebGLRenderer;
    // A hook that clears the depth buffer shows what the occluders hid.
    const hooked = reader?.hooked.slice() ?? [];
    const buffers = hooked.every((record) => this.#harmlessHooks.has(record)) ? culled.buffers : [];
    if (this.#viewers.push({ pass, culled, reader, hooked, buffers }) === 1) this.#maps.watch(pass);
  }

  endPass(pass: Pass): void {
    if (this.#viewers[this.#viewers.length - 1]?.pass !== pass) return;
    const { hooked } = this.#viewers.pop() as Viewer;
    if (pass.isDepthCleared) this.#harmlessHooks = new WeakSet();
    else for (const record of hooked) this.#harmlessHooks.add(record);
  }

  mayReuse(earlier: CulledPass, shadow: LightShadow): boolean {
    const viewer = this.#viewers[this.#viewers.length - 1];
    if (!viewer?.reader) return false;
    // `WebGPURenderer` draws a map once in a frame for each camera, however many passes that has.
    const isSameFrame = !('isWebGLRenderer' in viewer.pass.renderer) && shadow.autoUpdate;
    return (
      (isSameFrame && viewer.culled.isReused && seeAlike(viewer.culled.view, earlier.view)) ||
      receiversOf(viewer).isEmpty
    );
  }

  /** Call it for each walk that draws a shadow map, whether or not `cull` follows. */
  noteWalk(): void {
    const { shadow } = this.#maps.drawing ?? {};
    this.#draw = shadow && this.current && this.#maps.noteWalk(shadow, this.current);
  }

  /**
   * Sets the fates of the objects in the frustum of that walk, and `pass.occlusion` for their instances.
   * @returns What has read them, if any may be left out.
   */
  cull(pass: Pass, culled: CulledPass, nodes: readonly SceneNode[]): RecordReader | undefined {
    const [viewer, draw] = [this.#viewers[this.#viewers.length - 1], this.#draw];
    const { shadow, camera = pass.camera } = this.#maps.drawing ?? {};
    const { shadowMap } = pass.renderer as WebGLRenderer;
    culled.whyNoOcclusion = shadow && draw ? whyWhole(viewer, draw, shadow, shadowMap) : WHY_WHOLE.unknownMap;
    if (!shadow || !draw || !viewer.reader || culled.whyNoOcclusion) return undefined;

    const { reader } = viewer;
    const test = new ShadowTest(
      shadowLightOf(shadow, camera as PerspectiveCamera, shadowMap),
      receiversOf(viewer),
      viewer.buffers,
    );
    const judge = this.#judgeFor(pass, shadow);
    const casts = ({ object, role }: SceneNode): boolean =>
      role === Role.Drawn && (object.castShadow || (object.receiveShadow && shadowMap.type === VSMShadowMap));
    const records = nodes.map((node) => reader.read(node, casts(node) ? judge(node) : NOT_DRAWN));
    const instanced = new Map<Object3D, ObjectRecord>();
    const [stockBefore, stockAfter] = ['onBeforeShadow', 'onAfterShadow'].map((name) =>
      declaredMethod(this.scene, name),
    );
    culled.setRecords(records);
    draw.isPartial = true;
    for (let place = 0; place < records.length; place++) {
      const record = records[place];
      const { object } = record.node;
      const hasHooks = object.onBeforeShadow !== stockBefore || object.onAfterShadow !== stockAfter;
      if (!maySkip(record) || (hasHooks && !(object.isBatchedMesh && isStockBatch(object)))) continue;
      if (!casts(record.node)) culled.setFate(place, 'outsideFrustum');
      else if (record.hasInstances) instanced.set(object, record);
      else if (!test.maySeeShadowOf(record, record.box)) culled.setFate(place, 'occluded');
    }
    viewer.culled.hiddenCasters += test.hiddenByOccluders;
    pass.occlusion = instanced.size > 0 ? blockerOf(test, instanced, culled) : undefined;
    return reader;
  }

  dispose(): void {
    if (this.#renderer) this.#maps.release(this.scene, this.#renderer);
  }

  #judgeFor({ renderer, camera }: Pass, shadow: LightShadow): (node: SceneNode) => Verdict {
    const judge = MaterialJudge.of(renderer);
    const { programs } = judge;
    const isPointLight = 'isPointLightShadow' in shadow;
    if (programs instanceof WebGLPrograms) return ({ object }) => programs.judgeCaster(object, isPointLight);
    const materials = judge.beginPass(this.scene, camera);
    return ({ object }) => materials.judge(object);
  }
}

function receiversOf(viewer: Viewer): Receivers {
  viewer.receivers ??= new Receivers(viewer.culled);
  return viewer.receivers;
}

function whyWhole(
  viewer: Viewer,
  draw: MapDraw,
  shadow: LightShadow,
  { autoUpdate = true }: { autoUpdate?: boolean },
): string | undefined {
  if (!autoUpdate || !shadow.autoUpdate) return WHY_WHOLE.notUpdated;
  if (draw.wholeDraws > 0) return draw.whyWhole;
  if (viewer.culled.view.kind === 'nested') return WHY_WHOLE.nested;
  if (Reflect.get(shadow, 'filterNode') || Reflect.get(shadow, 'biasNode')) return WHY_WHOLE.filtered;
  return viewer.reader ? receiversOf(viewer).whyEveryCaster : WHY_WHOLE.unknownScene;
}

const isStockBatch = (object: Object3D): boolean =>
  isBatchMethod(object, 'onBeforeShadow') && isStockMethod(object, 'onAfterShadow');

function maySkip({ judgement, isMesh, node: { object, lineage } }: ObjectRecord): boolean {
  if (~judgement.traits & SKIPPABLE || !isMesh) return false;
  if (lineage & Lineage.UserOccludee) return true;
  // A depth material is lent the displacement map of the object's own.
  const { material } = object;
  return Array.isArray(material) ? !materialsOf(object).some(displacementOf) : displacementOf(material) === 0;
}

function blockerOf(test: ShadowTest, records: Map<Object3D, ObjectRecord>, { stats }: CulledPass): Blocker {
  return {
    covers: (mesh) => records.has(mesh),
    unhidden(mesh, ids, boxOf, matrices) {
      const record = records.get(mesh) as ObjectRecord;
      let kept = 0;
      for (const id of ids) {
        placeBox(boxOf(id), matrices, 16 * id, mesh.matrixWorld.elements);
        if (!isAffine(matrices, 16 * id) || test.maySeeShadowOf(record, worldBox)) ids[kept++] = id;
      }
      stats.occludedInstances += ids.length - kept;
      return ids.subarray(0, kept);
    },
  };
}
