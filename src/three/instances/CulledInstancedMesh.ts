import type { InstancedMesh, Material, Object3D } from 'three';
import { materialsOf } from '../materials/state.js';
import type { InstanceCullerOptions } from '../options.js';
import type { CulledMesh, Draw, ScenePass } from '../renderer/cullers.js';
import type { Pass } from '../renderer/pass.js';
import { InstanceSphere } from './InstanceSphere.js';
import { LevelObjects } from './LevelObjects.js';
import { PackedInstances } from './PackedInstances.js';
import { CROWD, isHeavy, WHOLE, whyNotPacked } from './rules.js';

/** Decides in each pass whether an `InstancedMesh` is drawn whole, or from packed copies of the instances in view. */
export class CulledInstancedMesh implements CulledMesh {
  readonly mesh: InstancedMesh;
  readonly counts: number[];
  readonly levelMaterials: Material[];
  readonly levelObjects: InstancedMesh[];
  whyWhole: string | undefined = undefined;
  readonly #options: InstanceCullerOptions;
  readonly #isAskedFor: boolean;
  /** Whether the options ask for another image than three.js would draw. */
  readonly #mustPack: boolean;
  readonly #levels: LevelObjects | undefined;
  readonly #sphere = new InstanceSphere();
  /** Made when it is first needed. */
  #packed: PackedInstances | undefined;
  #isDisposed = false;

  /** @param isAskedFor Whether this is for an `InstanceCuller`, whose user need not keep the mesh's sphere up to date. */
  constructor(mesh: InstancedMesh, options: InstanceCullerOptions, isAskedFor: boolean) {
    const { levels = [], minPixels } = options;
    this.mesh = mesh;
    this.counts = [0, ...levels.map(() => 0)];
    this.levelMaterials = levels.flatMap(({ material = [] }) => materialsOf({ material }));
    this.#options = options;
    this.#isAskedFor = isAskedFor;
    this.#mustPack = levels.length > 0 || !!minPixels;
    this.#levels = levels.length > 0 ? new LevelObjects(mesh, levels) : undefined;
    this.levelObjects = this.#levels?.objects ?? [];
  }

  prepare(pass: ScenePass, uploads: Object3D[]): boolean {
    const { mesh } = this;
    const isTooLight = this.#isAskedFor && pass.own.length > CROWD && !this.#mustPack && !isHeavy(mesh);
    let why = isTooLight ? WHOLE.tooLight : whyNotPacked(mesh, this.#options, this.#isAskedFor, pass);
    if (!why) {
      this.#packed ??= new PackedInstances(mesh, this.#options, this.levelObjects, this.#isAskedFor);
      if (!this.#packed.prepare(pass, uploads)) why = WHOLE.rowsOnGpu;
    }
    if (!pass.viewer) {
      this.whyWhole = why;
      // Until it is drawn, which it may not be.
      if (why || pass.depth === 0) for (let level = 0; level < this.counts.length; level++) this.counts[level] = 0;
      if (why) this.counts[0] = mesh.count;
    }
    return !why;
  }

  guard(pass: Pass): void {
    this.#packed?.guard(pass);
  }

  beforeWalk(pass: ScenePass, afterScene: Object3D[]): void {
    const { mesh } = this;
    const isPacked = this.#packed !== undefined && pass.prepared.has(mesh);
    if (isPacked && this.#levels) afterScene.push(...this.#levels.listUnder(pass.root));
    if (!this.#isAskedFor || !mesh.frustumCulled) return;
    if (pass.own.length <= CROWD || this.#levels || this.#options.bounds) {
      pass.walkEdits.set(mesh, 'frustumCulled', false);
      return;
    }
    const sphere = this.#sphere.around(mesh);
    if (sphere !== mesh.boundingSphere) pass.walkEdits.set(mesh, 'boundingSphere', sphere);
  }

  draw(pass: Pass, draw: Draw): void {
    const level = this.levelObjects.indexOf(draw.object as InstancedMesh) + 1;
    if (this.#isDisposed || !this.#packed) {
      if (level === 0) draw.submit(this.mesh, this.mesh.geometry);
      return;
    }
    const count = this.#packed.draw(pass, level, draw);
    if (!pass.viewer) this.counts[level] = count;
  }

  dispose(): void {
    this.#isDisposed = true;
    this.#packed?.dispose();
  }
}
