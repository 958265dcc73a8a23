import { type Camera, type InstancedMesh, Matrix4 } from 'three';
import type { ScreenView } from '../../batch/index.js';
import { frustumPlanes } from '../../f64.js';
import type { InstanceCullerOptions } from '../options.js';
import { type Blocker, depthRangeOf, eyesOf, nearOf, type Renderer } from '../renderer/pass.js';
import { Inputs } from './Inputs.js';
import { InstanceBounds } from './instanceBounds.js';

/** What one list of instances is for. */
export interface View {
  renderer: Renderer;
  /** The camera whose picture it is for. It sets the levels, so that a shadow has the shape of what casts it. */
  camera: Camera;
  /** That picture's width and height in pixels. */
  viewport: [number, number];
  shadowCamera?: Camera;
  occlusion?: Blocker;
}

const HALF_TURN = /* @__PURE__ */ new Matrix4().makeScale(-1, 1, -1);
const UNSEEN = 255;
const product = /* @__PURE__ */ new Matrix4();

/** Decides which instances each level draws. */
export class Selection {
  readonly bounds: InstanceBounds;
  readonly #mesh: InstancedMesh;
  readonly #minPixels: number;
  readonly #lodPixels: number[];
  readonly #planes = new Float64Array(24);
  /** Everything that `#idsByLevel` follows from. */
  readonly #inputs = new Inputs();
  #idsByLevel: Uint32Array[] = [];
  #sortedIds = new Uint32Array(0);
  #levels = new Uint8Array(0);

  constructor(mesh: InstancedMesh, options: InstanceCullerOptions, isAskedFor: boolean) {
    this.#mesh = mesh;
    this.bounds = new InstanceBounds(mesh, options, isAskedFor);
    this.#minPixels = options.minPixels ?? 0;
    this.#lodPixels = options.levels?.map((level) => level.below) ?? [];
  }

  /** Ascending ids, which keeps the order of drawing. While nothing changes, the same arrays are returned. */
  select(view: View): Uint32Array[] {
    const { camera, viewport, shadowCamera, occlusion } = view;
    this.bounds.fill();
    const inputs = this.#inputs.note(this.bounds.revision).note(this.#mesh.count).note(!shadowCamera).note(occlusion);
    inputs.noteAll(viewport).noteAll(this.#mesh.matrixWorld.elements);
    for (const eye of shadowCamera ? [...eyesOf(camera), ...eyesOf(shadowCamera)] : eyesOf(camera)) {
      inputs.noteAll(eye.projectionMatrix.elements).noteAll(eye.matrixWorldInverse.elements);
    }
    if (!inputs.end()) return this.#idsByLevel;
    this.#idsByLevel = this.#selectAnew(view).map((ids) => (occlusion ? this.#unblocked(ids, occlusion) : ids));
    return this.#idsByLevel;
  }

  dispose(): void {
    this.bounds.boxes.dispose();
  }

  #selectAnew(view: View): Uint32Array[] {
    const { camera, shadowCamera } = view;
    const eyes = eyesOf(shadowCamera ?? camera);
    if (eyes.length !== 1) return this.#selectForAll(view, eyes);

    const { boxes } = this.bounds;
    const planes = this.#planesOf(eyes[0], view.renderer);
    const needsSizes = this.#lodPixels.length > 0 || (this.#minPixels > 0 && !shadowCamera);
    if (!needsSizes) return [this.#withinCount(boxes.cull(planes))];

    const screen = this.#screenOf(eyesOf(camera)[0] ?? camera, view);
    const { ids, levels } = boxes.cullToScreen(planes, screen);
    if (!(shadowCamera && 'isPerspectiveCamera' in camera)) return this.#sortByLevel(this.#withinCount(ids), levels);

    // A caster behind the camera has no size, and would get the finest level. Measure it as if the camera turned round.
    const inFront = this.#roomForLevels();
    inFront.set(levels);
    const behind = boxes.cullToScreen(planes, { ...screen, view: product.premultiply(HALF_TURN).elements });
    for (let i = 0; i < behind.levels.length; i++) inFront[i] = Math.max(inFront[i], behind.levels[i]);
    return this.#sortByLevel(this.#withinCount(behind.ids), inFront);
  }

  /** For one draw that serves several cameras: an instance gets the finest level that any of them needs. */
  #selectForAll(view: View, eyes: Camera[]): Uint32Array[] {
    const finest = this.#roomForLevels().fill(UNSEEN);
    for (const eye of eyes) {
      const planes = this.#planesOf(eye, view.renderer);
      const { ids, levels } = this.bounds.boxes.cullToScreen(
        planes,
        this.#screenOf(view.shadowCamera ? view.camera : eye, view),
      );
      for (let i = 0; i < ids.length; i++) finest[ids[i]] = Math.min(finest[ids[i]], levels[i]);
    }
    return this.#sortByLevel(this.#withinCount(firstIds(this.bounds.boxes.size)), finest);
  }

  #planesOf(camera: Camera, renderer: Renderer): Float64Array {
    product.multiplyMatrices(camera.matrixWorldInverse, this.#mesh.matrixWorld).premultiply(camera.projectionMatrix);
    frustumPlanes(product.elements, depthRangeOf(camera, renderer), this.#planes);
    return this.#planes;
  }

  #screenOf(camera: Camera, { viewport, shadowCamera }: View): ScreenView {
    return {
      view: product.multiplyMatrices(camera.matrixWorldInverse, this.#mesh.matrixWorld).elements,
      projection: camera.projectionMatrix.elements,
      znear: nearOf(camera),
      viewport: camera.viewport ? [camera.viewport.width, camera.viewport.height] : viewport,
      minPixels: shadowCamera ? 0 : this.#minPixels,
      lodPixels: this.#lodPixels,
    };
  }

  #roomForLevels(): Uint8Array {
    if (this.#levels.length < this.bounds.boxes.size) this.#levels = new Uint8Array(this.bounds.boxes.size);
    return this.#levels;
  }

  #withinCount(ids: Uint32Array): Uint32Array {
    let end = ids.length;
    while (end > 0 && ids[end - 1] >= this.#mesh.count) end--;
    return ids.subarray(0, end);
  }

  #unblocked(ids: Uint32Array, occlusion: Blocker): Uint32Array {
    const { local, matrices } = this.bounds;
    return matrices ? occlusion.unhidden(this.#mesh, ids, () => local, matrices.array) : ids;
  }

  #sortByLevel(ids: Uint32Array, levels: Uint8Array): Uint32Array[] {
    if (this.#sortedIds.length < ids.length) this.#sortedIds = new Uint32Array(this.bounds.boxes.size);
    const sorted = this.#sortedIds;
    const idsByLevel: Uint32Array[] = [];
    for (let level = 0, end = 0; level <= this.#lodPixels.length; level++) {
      const start = end;
      for (let i = 0; i < ids.length; i++) {
        // Writing every id and keeping some avoids a branch that cannot be predicted.
        sorted[end] = ids[i];
        end += Number(levels[i] === level);
      }
      idsByLevel.push(sorted.subarray(start, end));
    }
    return idsByLevel;
  }
}

let ascending = /* @__PURE__ */ new Uint32Array(0);

/** The ids from 0 up to `count`. Do not write to them. */
function firstIds(count: number): Uint32Array {
  if (ascending.length < count) ascending = new Uint32Array(count).map((_, id) => id);
  return ascending.subarray(0, count);
}
