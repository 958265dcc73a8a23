import { type BufferGeometry, type InstancedMesh, type Material, type Object3D, type Scene, Vector4 } from 'three';
import { materialsOf, needsEveryInstance } from '../materials.js';
import type { InstanceCullerOptions } from '../options.js';
import type { CulledMesh, Draw } from '../renderer/cullers.js';
import { isWebGL, type Pass } from '../renderer/pass.js';
import { canReplaceDraws } from '../renderer/wrap.js';
import type { Attribute } from '../Shape.js';
import { hasRenderHooks, hasShadowHooks, usesOwn } from '../stock.js';
import { mayReadInstanceId, readsInstanceId } from './instanceId.js';
import type { Level } from './Level.js';
import { LevelListing } from './LevelListing.js';
import { NodeLevel } from './NodeLevel.js';
import { instanceDataOf, Rows } from './rows.js';
import { SkippedUploads } from './SkippedUploads.js';
import { firstIds, Selection, type View } from './selection.js';
import { WebGLLevel } from './WebGLLevel.js';

const NONE = /* @__PURE__ */ new Uint32Array(0);
const rectangle = /* @__PURE__ */ new Vector4();

/** Draws an `InstancedMesh` from packed copies of the instances in view. The mesh keeps its own arrays and ids. */
export class CulledInstancedMesh implements CulledMesh {
  readonly mesh: InstancedMesh;
  readonly counts: number[];
  readonly levelMaterials: Material[];
  readonly #options: InstanceCullerOptions;
  readonly #isAlwaysListed: boolean;
  readonly #selection: Selection;
  readonly #skipped = new SkippedUploads();
  #rows = new Map<Attribute, Rows>();
  /** `WebGPURenderer` runs a pass's commands after those of the passes nested in it, so each depth has its own buffers. */
  readonly #levelsByDepth: Level[][] = [];
  readonly #listing: LevelListing;
  #isDisposed = false;

  /** @param isAlwaysListed Whether to ignore the mesh's own bounding sphere, which is out of date once instances move. */
  constructor(mesh: InstancedMesh, options: InstanceCullerOptions, isAlwaysListed: boolean) {
    this.mesh = mesh;
    this.#options = options;
    this.levelMaterials = (options.levels ?? []).flatMap(({ material = [] }) => materialsOf({ material }));
    this.#isAlwaysListed = isAlwaysListed;
    this.#selection = new Selection(mesh, options);
    this.#listing = new LevelListing(mesh, options.levels ?? []);
    this.counts = [0, ...(options.levels ?? []).map(() => 0)];
  }

  prepare(pass: Pass, uploads: Object3D[]): boolean {
    const { mesh } = this;
    const { renderer } = pass;
    const sources = [mesh.geometry, ...(this.#options.levels ?? []).map(({ geometry }) => geometry)];
    const rowsByLevel = this.#canCull(pass) && this.#findRows(sources);
    if (!rowsByLevel) {
      if (!pass.viewer) this.counts.fill(0)[0] = mesh.count;
      return false;
    }
    this.#catchUp(pass);

    const depth = isWebGL(renderer) ? 0 : pass.depth;
    const levels = this.#levelsByDepth[depth] ?? [];
    this.#levelsByDepth[depth] = levels;
    // The renderer would compute this during its walk, when the mesh may not have its own matrices.
    if (!mesh.boundingSphere && isWebGL(renderer) && (renderer.sortObjects || mesh.frustumCulled)) {
      if (mesh.instanceMatrix.array) mesh.computeBoundingSphere();
    }
    // A restored context brings new properties.
    const context = isWebGL(renderer) ? renderer.properties : undefined;
    for (const [index, source] of sources.entries()) {
      const rows = rowsByLevel[index];
      if (!levels[index]?.isMadeFrom(source, rows, context)) {
        levels[index]?.dispose();
        levels[index] = isWebGL(renderer)
          ? new WebGLLevel(renderer, mesh, source, rows)
          : new NodeLevel(mesh, source, rows, context);
      }
      levels[index].prepare?.(pass, uploads);
    }
    return true;
  }

  guard({ edits }: Pass): void {
    this.#skipped.guard(edits);
  }

  beforeWalk({ walkEdits }: Pass): void {
    const { mesh } = this;
    if (this.#isAlwaysListed) walkEdits.set(mesh, 'frustumCulled', false);
    this.#listing.beforeWalk(walkEdits);
  }

  draw(pass: Pass, draw: Draw): void {
    const { renderer } = pass;
    const index = this.#listing.levelOf(draw.geometry);
    if (this.#isDisposed) {
      if (index === 0) draw.submit(this.mesh, draw.geometry);
      return;
    }
    const level = this.#levelsByDepth[isWebGL(renderer) ? 0 : pass.depth][index];
    // WebGPURenderer uploads after the hooks, so what they write shows at once.
    if (!isWebGL(renderer) && hasHooks(this.mesh)) this.#catchUp(pass);

    let ids = this.#selection.select(this.#viewOf(pass, draw))[index];
    if (isWebGL(renderer) && mayReadInstanceId(draw.material)) {
      // A draw of nothing compiles the shader.
      level.draw(NONE, draw);
      if (readsInstanceId(renderer, draw.material)) ids = index === 0 ? this.#everyId() : NONE;
    }
    if (!pass.viewer) this.counts[index] = ids.length;
    level.draw(ids, draw);
  }

  dispose(): void {
    this.#isDisposed = true;
    for (const level of this.#levelsByDepth.flat()) level.dispose();
    for (const { data } of this.#rows.values()) this.#skipped.release(data);
    this.#selection.dispose();
  }

  #canCull({ renderer, root, viewer }: Pass): boolean {
    const { mesh } = this;
    const { bounds } = this.#options;
    const materials = [...materialsOf(mesh), ...this.levelMaterials];
    const { overrideMaterial } = root as Scene;
    if (overrideMaterial && !viewer) materials.push(overrideMaterial);
    // On WebGLRenderer, a node material binds the mesh's own arrays.
    if (isWebGL(renderer)) return !materials.some((material) => 'isNodeMaterial' in material);

    // Motion vectors and morph weights are looked up by an instance's place in the draw.
    const outputs = (renderer as { getMRT?(): { has(name: string): boolean } | null }).getMRT?.();
    if (outputs?.has('velocity') || mesh.morphTexture || 'isInstancedBufferGeometry' in mesh.geometry) return false;
    if ((mesh.geometry as { indirect?: unknown }).indirect) return false;
    return canReplaceDraws(renderer) && !materials.some((material) => needsEveryInstance(material, !!bounds));
  }

  /** The instanced attributes of each level by name, if all can be read. */
  #findRows(sources: BufferGeometry[]): Map<string, Rows>[] | undefined {
    const { geometry, instanceMatrix, instanceColor } = this.mesh;
    const found = new Map<Attribute, Rows>();
    const rowsByLevel = sources.map(() => new Map<string, Rows>());
    for (const [index, source] of sources.entries()) {
      const attributes = { ...geometry.attributes, ...source.attributes, instanceMatrix, instanceColor };
      for (const [name, attribute] of Object.entries(attributes)) {
        if (!attribute || (attribute !== instanceMatrix && !instanceDataOf(attribute))) continue;
        const rows = found.get(attribute) ?? this.#rows.get(attribute) ?? Rows.of(attribute);
        if (!rows) return undefined;
        found.set(attribute, rows);
        rowsByLevel[index].set(name, rows);
      }
    }
    for (const [attribute, { data }] of this.#rows) if (!found.has(attribute)) this.#skipped.release(data);
    this.#rows = found;
    return rowsByLevel;
  }

  #catchUp({ renderer }: Pass): void {
    const { instanceMatrix, instanceColor } = this.mesh;
    const copies = isWebGL(renderer) && hasHooks(this.mesh);
    for (const rows of this.#rows.values()) rows.update(copies);
    const matrices = this.#rows.get(instanceMatrix);
    if (matrices) this.#selection.bounds.update(matrices);
    for (const { attribute, data } of this.#rows.values()) {
      const isOfMesh = attribute === instanceMatrix || attribute === instanceColor;
      const isUploaded = isWebGL(renderer) && (!isOfMesh || usesOwn(data, 'onUploadCallback'));
      if (!isUploaded) this.#skipped.skip(data);
    }
  }

  #viewOf(pass: Pass, draw: Draw): View {
    const { renderer, viewer } = pass;
    // WebGLRenderer draws once for each camera of an array. WebGPURenderer's draws share their buffers.
    const camera = isWebGL(renderer) ? draw.camera : pass.camera;
    const occlusion = pass.occlusion?.covers(this.mesh) ? pass.occlusion : undefined;
    if (viewer) return { renderer, camera: viewer.camera, viewport: viewer.viewport, shadowCamera: camera, occlusion };
    if (!isWebGL(renderer)) return { renderer, camera, viewport: pass.viewport, occlusion };
    const { width, height } = renderer.getCurrentViewport(rectangle);
    return { renderer, camera, viewport: [width, height], occlusion };
  }

  #everyId(): Uint32Array {
    return firstIds(Math.max(Math.min(this.mesh.count, this.mesh.instanceMatrix.count), 0));
  }
}

const hasHooks = (mesh: InstancedMesh): boolean => hasRenderHooks(mesh) || hasShadowHooks(mesh);
