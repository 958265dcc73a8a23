import type {
  BatchedMesh,
  BufferGeometry,
  Camera,
  InstancedMesh,
  Material,
  Object3D,
  Scene,
  WebGLRenderer,
} from 'three';
import type { Instances, Surface } from '../../scene/DrawRecord.js';
import { amend, type Judgement, undrawn, without } from '../../scene/Judgement.js';
import { Trait } from '../../scene/Trait.js';
import type { View } from '../../scene/View.js';
import { isAffine } from '../../scene/worldBox.js';
import { MaterialJudge, type PassJudge } from '../materials/MaterialJudge.js';
import { materialsOf } from '../materials/state.js';
import type { Verdict } from '../materials/Verdict.js';
import type { CulledMesh } from '../renderer/cullers.js';
import { eyesOf, isWebGL, type Renderer } from '../renderer/pass.js';
import { declaredMethod, isBatchMethod } from '../stock.js';
import { GeometryState } from './GeometryState.js';
import { instancesOf } from './instanceSurfaces.js';
import { type MaterialSetting, MaterialState, numbersOf } from './MaterialState.js';
import { measureBox, measureOverhang, reachOf } from './measure.js';
import { haveSameItems, ObjectRecord } from './ObjectRecord.js';
import type { Routes } from './Routes.js';
import { OBJECT } from './reasons.js';
import { Lineage, Role, type Route, type SceneNode } from './SceneNode.js';
import { drawsAllGroups } from './surfaces.js';

const { InPlace, Hideable, Opaque } = Trait;
/** All that lets an object be left out. */
const DROPPABLE = InPlace | Hideable;
const EVERYTHING = DROPPABLE | Opaque;

/** A guess, for the back-off, as the instances of a batch differ. */
const TRIANGLES_OF_A_BATCHED_INSTANCE = 100;

const NOT_DRAWABLE = /* @__PURE__ */ undrawn(OBJECT.notDrawable);
const NOT_SHOWN = /* @__PURE__ */ undrawn(OBJECT.notShown);

/** What is kept from pass to pass about the geometries and materials of one scene. */
export class SharedStates {
  readonly #geometries = new WeakMap<BufferGeometry, GeometryState>();
  readonly #materials = new WeakMap<object, MaterialState>();

  geometry(geometry: BufferGeometry): GeometryState {
    const state = this.#geometries.get(geometry) ?? new GeometryState(geometry);
    this.#geometries.set(geometry, state);
    return state;
  }

  material(material: Material | Material[]): MaterialState {
    const state = this.#materials.get(material) ?? new MaterialState(material);
    this.#materials.set(material, state);
    return state;
  }
}

/** What a reader needs to know of its pass. */
export interface ReadContext {
  readonly renderer: Renderer;
  readonly scene: Scene;
  readonly camera: Camera;
  readonly view: View;
  readonly routes: Routes;
  readonly own: readonly CulledMesh[];
}

/** 3d-tiles-renderer turns `frustumCulled` off only because it culls whole tiles, and keeps the mesh's own value. */
const isTile = (object: Object3D): boolean =>
  Object.getOwnPropertySymbols(object).some(
    (key) => key.description === 'INITIAL_FRUSTUM_CULLED' && Reflect.get(object, key),
  );

let lastPass = 0;

/**
 * Brings the records of one pass up to date. An object starts with what the judge allows its material, and each rule here
 * takes away what is not known to be safe.
 */
export class RecordReader {
  readonly setting: MaterialSetting;
  /** The records with a hook of their own or of their material's, as far as they have been read. */
  readonly hooked: ObjectRecord[] = [];
  readonly #context: ReadContext;
  readonly #states: SharedStates;
  readonly #judge: PassJudge;
  readonly #stockBefore: unknown;
  readonly #stockAfter: unknown;
  readonly #eyes: Camera[];
  readonly #pixelSize: number;
  readonly #isWebGL: boolean;

  constructor(context: ReadContext, states: SharedStates) {
    const { scene, camera, view } = context;
    // Both kinds of renderer have what is read here.
    const renderer = context.renderer as WebGLRenderer;
    const pixelRatio = renderer.getPixelRatio();
    this.#context = context;
    this.#states = states;
    this.#judge = MaterialJudge.of(renderer).beginPass(scene, camera);
    this.#stockBefore = declaredMethod(scene, 'onBeforeRender');
    this.#stockAfter = declaredMethod(scene, 'onAfterRender');
    this.#eyes = view.eyes.length > 1 || 'isArrayCamera' in camera ? eyesOf(camera) : [];
    this.#pixelSize = Math.max(...view.eyes.map(({ pixelSize }) => pixelSize));
    this.#isWebGL = isWebGL(renderer);
    this.setting = {
      number: ++lastPass,
      override: scene.overrideMaterial ?? null,
      clippingPlanes: renderer.clippingPlanes ?? [],
      clipsLocally: renderer.localClippingEnabled !== false,
      pixelRatio,
      depthStep: view.depthStep,
      pointScale: Math.max(renderer.domElement.height / pixelRatio / 2, 1),
    };
  }

  readAll(nodes: readonly SceneNode[]): ObjectRecord[] {
    const records = nodes.map((node) => this.read(node));
    const exposed = new Set(this.hooked.flatMap(({ hasHooks, node }) => (hasHooks ? materialsOf(node.object) : [])));
    if (exposed.size === 0) return records;
    // A hook is given its object's material, and may change it for all that share it.
    for (const record of records) {
      const { material, node, judgement } = record;
      if (!material || node.lineage & (Lineage.UserOccludee | Lineage.UserOccluder)) continue;
      const isShared = Array.isArray(material.material)
        ? material.material.some((each) => exposed.has(each))
        : exposed.has(material.material);
      if (isShared) record.judgement = without(judgement, Hideable | Opaque, OBJECT.sharesHookedMaterial);
    }
    return records;
  }

  /** @param verdict On what it is drawn with, if that is not its own material, as in a shadow map. */
  read(node: SceneNode, verdict?: Verdict): ObjectRecord {
    const record = ObjectRecord.of(node);
    const { object } = node;
    const route = this.#context.routes.to(node);
    const isShown =
      route.isOpen && (object.visible || !route.isCertain) && object.layers.test(this.#context.camera.layers);
    if (node.role !== Role.Drawn || !object.material) record.judgement = NOT_DRAWABLE;
    else record.judgement = isShown ? this.#readDrawn(record, route, verdict) : NOT_SHOWN;
    return record;
  }

  #readDrawn(record: ObjectRecord, route: Route, verdict?: Verdict): Judgement {
    const { object, lineage, moves } = record.node;
    if (record.geometry?.geometry !== object.geometry) record.geometry = this.#states.geometry(object.geometry);
    if (record.material?.material !== object.material) record.material = this.#states.material(object.material);
    const geometry = record.geometry.refresh(this.setting.number);
    const material = record.material.refresh(this.setting);
    record.isMesh = object.isMesh === true;
    record.hasInstances = object.isInstancedMesh === true || object.isBatchedMesh === true;
    record.triangles = object.isBatchedMesh ? TRIANGLES_OF_A_BATCHED_INSTANCE : geometry.triangles;
    record.model = object.matrixWorld.elements;

    let judgement = this.#byMaterialAndHooks(record, material, geometry, verdict);
    // The user's word covers shaders and hooks. What follows is about where the object is, and holds for all.
    const isCovered = lineage & Lineage.UserOccluder && !material.isOverridden;
    if (isCovered) judgement = amend(judgement, (judgement.traits | Opaque) & ~Trait.Masks, OBJECT.listed);
    if (!route.isCertain) judgement = without(judgement, EVERYTHING, OBJECT.unknownParent);
    if (!this.#isWebGL && object.occlusionTest) judgement = without(judgement, DROPPABLE, OBJECT.queried);
    if (!this.#isWebGL && object.static && moves > 1) judgement = without(judgement, EVERYTHING, OBJECT.frozen);
    if (material.pulledForward === Infinity)
      judgement = without(judgement, Hideable | Trait.DepthTested, OBJECT.pulledForward);

    const whyNoBox = record.hasInstances
      ? this.#measureInstanced(record, geometry)
      : measureBox(record, geometry, (lineage & Lineage.UserOccludee) !== 0);
    const hasBox = !whyNoBox && !record.hasInstances;
    if (hasBox !== record.hasBox) record.noteChange();
    record.hasBox = hasBox;
    record.readMoves = moves;
    if (whyNoBox) return without(judgement, EVERYTHING, whyNoBox);
    measureOverhang(record, material, this.#context.camera, this.#pixelSize);

    const whyNotSolid =
      !verdict && judgement.traits & Opaque ? this.#readSurface(record, geometry, material, route) : undefined;
    return whyNotSolid ? without(judgement, Opaque, whyNotSolid) : judgement;
  }

  /** The rules that `occludees` can answer. */
  #byMaterialAndHooks(
    record: ObjectRecord,
    material: MaterialState,
    geometry: GeometryState,
    given?: Verdict,
  ): Judgement {
    const { object, lineage, stockFrustumTest } = record.node;
    const culler = record.hasInstances
      ? this.#context.own.find(({ mesh }) => mesh === (object as Object3D))
      : undefined;
    const levels = culler?.levelMaterials?.length ? [...materialsOf(material), ...culler.levelMaterials] : undefined;
    const verdict = given ?? this.#judge.judge(object, levels ?? material.material);
    const isVouchedFor = (lineage & Lineage.UserOccludee) !== 0;
    const doubtful = isVouchedFor ? Opaque : EVERYTHING;
    let judgement = isVouchedFor ? amend(verdict, verdict.vouched, OBJECT.listed) : verdict;

    // By the time of a shadow map, a batch may have our own hook. It has that only if it had three.js's.
    const isStockBefore =
      object.onBeforeRender === this.#stockBefore ||
      (object.isBatchedMesh && (!!given || isBatchMethod(object, 'onBeforeRender')));
    record.hasHooks = !isStockBefore || object.onAfterRender !== this.#stockAfter;
    if (record.hasHooks || verdict.traits & Trait.Hooked) this.hooked.push(record);
    if (record.hasHooks) judgement = without(judgement, doubtful, OBJECT.hooked);
    if (culler) judgement = without(judgement, Opaque, OBJECT.ownCuller);
    else if (!object.frustumCulled && !isVouchedFor && !isTile(object))
      judgement = without(judgement, DROPPABLE, OBJECT.neverCulled);
    if (object.intersectsFrustum !== stockFrustumTest) judgement = without(judgement, doubtful, OBJECT.ownFrustumTest);
    // WebGPURenderer draws any object `count` times, which may be never.
    if (!record.hasInstances && (object.count ?? 1) !== 1) judgement = without(judgement, doubtful, OBJECT.repeated);
    return geometry.whyUnknown ? without(judgement, doubtful, geometry.whyUnknown) : judgement;
  }

  /** Its instances are measured by whatever culls them. Returns a reason if they cannot be. */
  #measureInstanced(record: ObjectRecord, { shape, isMorphed }: GeometryState): string | undefined {
    const { object, moves } = record.node;
    if (!shape) return OBJECT.changing;
    if (!isAffine(record.model)) return OBJECT.projective;
    if (isMorphed || object.isSkinnedMesh) return OBJECT.morphWeights;
    record.reach = reachOf(shape.box) * object.matrixWorld.getMaxScaleOnAxis();
    if (record.readMoves !== moves) record.noteChange();
    return undefined;
  }

  /** Sets what a record hides with. Returns a reason if there is nothing. */
  #readSurface(
    record: ObjectRecord,
    geometry: GeometryState,
    material: MaterialState,
    route: Route,
  ): string | undefined {
    const { object, lineage } = record.node;
    const { side } = material;
    if (!record.isMesh || object.isSkinnedMesh || geometry.isMorphed) return OBJECT.notSolid;
    if (geometry.whyUnknown) return geometry.whyUnknown;
    for (const eye of this.#eyes) if (!object.layers.test(eye.layers)) return OBJECT.oneEye;
    const hasGaps =
      Array.isArray(object.material) && (object.isBatchedMesh || !drawsAllGroups(object.geometry, object.material));
    if (side === undefined || hasGaps) return OBJECT.noSurface;

    let surface: Surface | undefined;
    let instances: Instances | undefined;
    if (record.hasInstances)
      instances = instancesOf(object as unknown as InstancedMesh | BatchedMesh, geometry, side, record.instances);
    else surface = geometry.surface(side);
    const planes =
      route.clippingPlanes.length > 0
        ? numbersOf([...material.planes, ...route.clippingPlanes])
        : material.planeNumbers;
    const isSame =
      surface === record.surface &&
      instances === record.instances &&
      haveSameItems(planes, record.clippingPlanes) &&
      haveSameItems(material.pushedBack, record.polygonOffset);
    if (!isSame) {
      record.surface = surface;
      record.instances = instances;
      record.clippingPlanes = planes;
      record.polygonOffset = material.pushedBack;
      record.isUserOccluder = (lineage & Lineage.UserOccluder) !== 0;
      record.noteChange();
    }
    return surface || instances ? undefined : OBJECT.noSurface;
  }
}
