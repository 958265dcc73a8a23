import { BackSide, type Camera, FrontSide, type InstancedMesh, type Mesh, type Object3D } from 'three';
import { DrawRecord } from '../../scene/DrawRecord.js';
import { Trait } from '../../scene/Trait.js';
import { isAffine, placeBox, worldBox } from '../../scene/worldBox.js';
import { instancesOf } from './instanceSurfaces.js';
import type { MaterialSetting } from './MaterialState.js';
import { reachOf } from './measure.js';
import { haveSameItems } from './ObjectRecord.js';
import type { SharedStates } from './RecordReader.js';
import { OBJECT } from './reasons.js';
import type { SceneMirror } from './SceneMirror.js';

const SOLID = { traits: Trait.Opaque, why: () => OBJECT.listed };
/** No node has this id. */
const NO_ID = -1;

/** The user's occluders that have never been in the scene. Each stands in for something that is. */
export class StandIns {
  #roots: readonly Object3D[];
  readonly #mirror: SceneMirror;
  readonly #states: SharedStates;
  readonly #records = new WeakMap<Object3D, DrawRecord>();

  constructor(occluders: readonly Object3D[], mirror: SceneMirror, states: SharedStates) {
    this.#roots = occluders;
    this.#mirror = mirror;
    this.#states = states;
    this.sync();
  }

  /** One that enters the scene stops being a stand-in for good. When it leaves again, it hides nothing. */
  sync(): void {
    if (this.#roots.length > 0) this.#roots = this.#roots.filter((root) => !this.#mirror.nodeOf(root));
  }

  /** @param drawn The records of the pass. */
  read(camera: Camera, setting: MaterialSetting, drawn: readonly DrawRecord[]): DrawRecord[] {
    const { override, clippingPlanes } = setting;
    // What they stand in for may be cut open, or be drawn with a material that hides nothing.
    if (this.#roots.length === 0 || clippingPlanes.length > 0) return [];
    if (override && (override.side === BackSide || !drawn.some(({ judgement }) => judgement.traits & Trait.Opaque)))
      return [];
    const records: DrawRecord[] = [];
    for (const root of this.#roots) {
      root.updateWorldMatrix(true, true);
      root.traverse((object) => {
        if ('isMesh' in object && object.layers.test(camera.layers) && isAffine(object.matrixWorld.elements))
          records.push(this.#readMesh(object as Mesh, setting.number));
      });
    }
    return records;
  }

  #readMesh(mesh: Mesh, pass: number): DrawRecord {
    const record =
      this.#records.get(mesh) ?? Object.assign(new DrawRecord(NO_ID), { judgement: SOLID, isUserOccluder: true });
    this.#records.set(mesh, record);
    const geometry = this.#states.geometry(mesh.geometry).refresh(pass);
    const side = (Array.isArray(mesh.material) ? undefined : mesh.material?.side) ?? FrontSide;
    record.hasInstances = 'isInstancedMesh' in mesh || 'isBatchedMesh' in mesh;
    const instances = record.hasInstances
      ? instancesOf(mesh as InstancedMesh, geometry, side, record.instances)
      : undefined;
    const surface = record.hasInstances ? undefined : geometry.surface(side);
    const model = mesh.matrixWorld.elements;
    if (surface === record.surface && instances === record.instances && haveSameItems(model, record.model))
      return record;

    Object.assign(record, { surface, instances, model: model.slice(), hasBox: !!surface }).noteChange();
    if (!surface) return record;
    placeBox(surface.box, model, 0);
    record.box.splice(0, 6, ...worldBox);
    record.reach = reachOf(surface.box) * mesh.matrixWorld.getMaxScaleOnAxis();
    return record;
  }
}
