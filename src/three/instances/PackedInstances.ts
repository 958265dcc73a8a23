import { type BufferGeometry, type InstancedMesh, type Object3D, Vector4 } from 'three';
import type { InstanceCullerOptions } from '../options.js';
import type { Draw } from '../renderer/cullers.js';
import { isWebGL, type Pass } from '../renderer/pass.js';
import type { Attribute } from '../Shape.js';
import { usesOwn } from '../stock.js';
import { Inputs } from './Inputs.js';
import type { Level } from './Level.js';
import { NodeLevel } from './NodeLevel.js';
import { instanceDataOf, Rows } from './rows.js';
import { hasHooks } from './rules.js';
import { SkippedUploads } from './SkippedUploads.js';
import { Selection, type View } from './selection.js';
import { WebGLLevel } from './WebGLLevel.js';

const rectangle = /* @__PURE__ */ new Vector4();
/** How many times each geometry has been disposed. The listener holds nothing, so a shared geometry keeps no mesh alive. */
const disposals = /* @__PURE__ */ new WeakMap<BufferGeometry, number>();

function countDisposal({ target }: { target: BufferGeometry }): void {
  disposals.set(target, (disposals.get(target) ?? 0) + 1);
}

/** Draws an `InstancedMesh` from packed copies of the instances in view. The mesh keeps its own arrays and ids. */
export class PackedInstances {
  readonly #mesh: InstancedMesh;
  /** The mesh, and then an object for each further level. */
  readonly #objects: InstancedMesh[];
  readonly #selection: Selection;
  readonly #skipped = new SkippedUploads();
  /** What the levels are made from. Renderers do not notice every change to a geometry's attributes. */
  readonly #inputs = new Inputs();
  #rows = new Map<Attribute, Rows>();
  /** The instanced attributes of each level by name, if all can be read. */
  #rowsByLevel: Map<string, Rows>[] | undefined;
  /** `WebGPURenderer` runs a pass's commands after those of the passes nested in it, so each depth has its own buffers. */
  #levelsByDepth: Level[][] = [];

  constructor(mesh: InstancedMesh, options: InstanceCullerOptions, levelObjects: InstancedMesh[], isAskedFor: boolean) {
    this.#mesh = mesh;
    this.#objects = [mesh, ...levelObjects];
    this.#selection = new Selection(mesh, options, isAskedFor);
  }

  /** As `CulledMesh.prepare`. */
  prepare(pass: Pass, uploads: Object3D[]): boolean {
    const { renderer } = pass;
    const mesh = this.#mesh;
    if (this.#noteInputs(pass) || !this.#rowsByLevel) {
      this.#disposeLevels();
      this.#rowsByLevel = this.#findRows();
    }
    if (!this.#rowsByLevel) return false;
    this.#catchUp(pass);
    if (!isWebGL(renderer)) return true;

    // The renderer would compute this during its walk, for each level.
    if (!mesh.boundingSphere && renderer.sortObjects && mesh.instanceMatrix.array?.length) mesh.computeBoundingSphere();
    for (const level of this.#levelsOf(pass)) level.prepare?.(uploads);
    this.#skipped.hideInWalk(mesh, 'instanceMatrix', pass.walkEdits);
    this.#skipped.hideInWalk(mesh, 'instanceColor', pass.walkEdits);
    return true;
  }

  guard({ edits }: Pass): void {
    this.#skipped.guard(edits);
  }

  /** Returns how many instances it drew. */
  draw(pass: Pass, level: number, draw: Draw): number {
    const { instanceMatrix } = this.#mesh;
    // WebGLRenderer uploads before the hooks and WebGPURenderer after them. Both upload after an LOD's update.
    const isEdited = this.#rows.get(instanceMatrix)?.version !== instanceMatrix.version;
    if (isWebGL(pass.renderer) ? isEdited && !hasHooks(this.#mesh) : isEdited || hasHooks(this.#mesh))
      this.#catchUp(pass);
    const ids = this.#selection.select(this.#viewOf(pass, draw))[level];
    this.#levelsOf(pass)[level]?.draw(ids, draw);
    return ids.length;
  }

  dispose(): void {
    this.#disposeLevels();
    for (const rows of this.#rows.values()) this.#skipped.release(rows);
    this.#selection.dispose();
  }

  /** Returns whether any has changed. */
  #noteInputs({ renderer }: Pass): boolean {
    const inputs = this.#inputs;
    // A restored context brings new properties.
    inputs.note(isWebGL(renderer) && renderer.properties);
    inputs.note(this.#mesh.instanceMatrix).note(this.#mesh.instanceColor);
    for (const { geometry } of this.#objects) {
      const { attributes, index, drawRange, morphAttributes, morphTargetsRelative } = geometry;
      inputs.note(geometry).note(disposals.get(geometry)).note(index).note(drawRange);
      inputs.note(morphAttributes).note(morphTargetsRelative);
      for (const name in attributes) inputs.note(name).note(attributes[name]);
    }
    return inputs.end();
  }

  #findRows(): Map<string, Rows>[] | undefined {
    const { geometry, instanceMatrix, instanceColor } = this.#mesh;
    const found = new Map<Attribute, Rows>();
    const rowsByLevel = this.#objects.map(() => new Map<string, Rows>());
    for (const [index, { geometry: source }] of this.#objects.entries()) {
      source.addEventListener('dispose', countDisposal);
      const attributes = { ...geometry.attributes, ...source.attributes, instanceMatrix, instanceColor };
      for (const [name, attribute] of Object.entries(attributes)) {
        if (!attribute || (attribute !== instanceMatrix && !instanceDataOf(attribute))) continue;
        const rows = found.get(attribute) ?? this.#rows.get(attribute) ?? Rows.of(attribute);
        if (!rows) return undefined;
        found.set(attribute, rows);
        rowsByLevel[index].set(name, rows);
      }
    }
    for (const [attribute, rows] of this.#rows) if (!found.has(attribute)) this.#skipped.release(rows);
    this.#rows = found;
    return rowsByLevel;
  }

  #levelsOf({ renderer, depth }: Pass): Level[] {
    const place = isWebGL(renderer) ? 0 : depth;
    this.#levelsByDepth[place] ??= (this.#rowsByLevel ?? []).map((rows, index) => {
      const object = this.#objects[index];
      return isWebGL(renderer)
        ? new WebGLLevel(renderer, this.#mesh, object.geometry, rows)
        : new NodeLevel(object, object.geometry, rows);
    });
    return this.#levelsByDepth[place];
  }

  #disposeLevels(): void {
    for (const level of this.#levelsByDepth.flat()) level.dispose();
    this.#levelsByDepth = [];
  }

  #catchUp({ renderer }: Pass): void {
    const { instanceMatrix, instanceColor } = this.#mesh;
    const hookMayWrite = isWebGL(renderer) && hasHooks(this.#mesh);
    for (const rows of this.#rows.values()) {
      const { attribute, data } = rows;
      rows.update(hookMayWrite);
      if (attribute === instanceMatrix) this.#selection.bounds.update(rows);
      const isOfMesh = attribute === instanceMatrix || attribute === instanceColor;
      const isUploaded = isWebGL(renderer) && (!isOfMesh || usesOwn(data, 'onUploadCallback'));
      if (!isUploaded) this.#skipped.skip(rows);
    }
  }

  #viewOf(pass: Pass, draw: Draw): View {
    const { renderer, viewer } = pass;
    // WebGLRenderer draws once for each camera of an array. WebGPURenderer's draws share their buffers.
    const camera = isWebGL(renderer) ? draw.camera : pass.camera;
    const occlusion = pass.occlusion?.covers(this.#mesh) ? pass.occlusion : undefined;
    if (viewer) return { renderer, camera: viewer.camera, viewport: viewer.viewport, shadowCamera: camera, occlusion };
    if (!isWebGL(renderer)) return { renderer, camera, viewport: pass.viewport, occlusion };
    const { width, height } = renderer.getCurrentViewport(rectangle);
    return { renderer, camera, viewport: [width, height], occlusion };
  }
}
