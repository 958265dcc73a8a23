import { type Camera, type InstancedMesh, Matrix4, WebGPUCoordinateSystem } from 'three';
import { DepthRange, frustumPlanes } from '../f64.js';
import { InstanceBounds } from './instanceBounds.js';
import type { InstanceCullerOptions } from './options.js';

/** One drawing of the scene. */
export interface Pass {
  /** The camera whose picture it is for. It sets the levels, so that a shadow has the shape of what casts it. */
  camera: Camera;
  /** That picture's width and height in pixels. */
  viewport: [number, number];
  shadowCamera?: Camera;
}

const NEAREST = 1e-9;
const HALF_TURN = /* @__PURE__ */ new Matrix4().makeScale(-1, 1, -1);

function depthRangeOf(camera: Camera): DepthRange {
  if (camera.reversedDepth) return DepthRange.Reversed;
  return camera.coordinateSystem === WebGPUCoordinateSystem ? DepthRange.ZeroToOne : DepthRange.NegativeOneToOne;
}

/** Decides which instances each level draws in a pass. */
export class Selection {
  readonly #mesh: InstancedMesh;
  readonly #bounds: InstanceBounds;
  readonly #minPixels: number;
  readonly #lodPixels: number[];
  readonly #planes = new Float64Array(24);
  readonly #view = new Matrix4();
  readonly #clip = new Matrix4();
  /** Everything but the boxes that `#idsByLevel` follows from. */
  #inputs: number[] = [];
  #idsByLevel: Uint32Array[] = [];
  #sortedIds = new Uint32Array(0);
  #levelsInFront = new Uint8Array(0);

  constructor(mesh: InstancedMesh, options: InstanceCullerOptions) {
    this.#mesh = mesh;
    this.#bounds = new InstanceBounds(mesh, options);
    this.#minPixels = options.minPixels ?? 0;
    this.#lodPixels = options.levels?.map((level) => level.below) ?? [];
  }

  /** Ascending ids, which keeps the order of drawing. While nothing changes, the same arrays are returned. */
  select(pass: Pass): Uint32Array[] {
    const { matrixWorld, count } = this.#mesh;
    const { camera, viewport, shadowCamera } = pass;
    const culling = shadowCamera ?? camera;
    this.#clip.multiplyMatrices(culling.matrixWorldInverse, matrixWorld).premultiply(culling.projectionMatrix);
    this.#view.multiplyMatrices(camera.matrixWorldInverse, matrixWorld);

    const moved = this.#bounds.update();
    const inputs = [this.#clip, this.#view, camera.projectionMatrix].flatMap((matrix) => matrix.elements);
    inputs.push(...viewport, count, Number(culling === camera));
    if (!moved && inputs.every((value, i) => value === this.#inputs[i])) return this.#idsByLevel;
    this.#inputs = inputs;

    frustumPlanes(this.#clip.elements, depthRangeOf(culling), this.#planes);
    const needsSizes = this.#lodPixels.length > 0 || (this.#minPixels > 0 && !shadowCamera);
    this.#idsByLevel = needsSizes
      ? this.#selectBySize(pass)
      : [this.#withinCount(this.#bounds.boxes.cull(this.#planes))];
    return this.#idsByLevel;
  }

  dispose(): void {
    this.#bounds.boxes.dispose();
  }

  #withinCount(ids: Uint32Array): Uint32Array {
    let end = ids.length;
    while (end > 0 && ids[end - 1] >= this.#mesh.count) end--;
    return ids.subarray(0, end);
  }

  #selectBySize({ camera, viewport, shadowCamera }: Pass): Uint32Array[] {
    const { boxes } = this.#bounds;
    const screen = {
      view: this.#view.elements,
      projection: camera.projectionMatrix.elements,
      // A bare Camera, as map and AR libraries set up, has only its matrices.
      znear: Math.max('near' in camera ? Number(camera.near) : 0, NEAREST),
      viewport,
      minPixels: shadowCamera ? 0 : this.#minPixels,
      lodPixels: this.#lodPixels,
    };
    const { ids, levels } = boxes.cullToScreen(this.#planes, screen);
    if (!(shadowCamera && 'isPerspectiveCamera' in camera)) return this.#sortByLevel(this.#withinCount(ids), levels);

    // A caster behind the camera has no size, and would get the finest level. Measure it as if the camera turned round.
    if (this.#levelsInFront.length < levels.length) this.#levelsInFront = new Uint8Array(boxes.size);
    const inFront = this.#levelsInFront;
    inFront.set(levels);
    this.#view.premultiply(HALF_TURN);
    const behind = boxes.cullToScreen(this.#planes, screen);
    for (let i = 0; i < behind.levels.length; i++) inFront[i] = Math.max(inFront[i], behind.levels[i]);
    return this.#sortByLevel(this.#withinCount(behind.ids), inFront);
  }

  #sortByLevel(ids: Uint32Array, levels: Uint8Array): Uint32Array[] {
    if (this.#sortedIds.length < ids.length) this.#sortedIds = new Uint32Array(this.#bounds.boxes.size);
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
