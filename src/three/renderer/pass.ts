import { type Camera, Matrix4, type Mesh, type Object3D, type WebGLRenderer, WebGPUCoordinateSystem } from 'three';
import { DepthRange } from '../../depthRange.js';
import { Eye } from '../../scene/View.js';
import type { Edits } from './Edits.js';
import type { Walk } from './walk.js';

/** What is used of a `WebGPURenderer`. It is spelled out so that nothing here imports `three/webgpu`. */
export interface NodeRenderer {
  readonly isWebGPURenderer: true;
}

export type Renderer = WebGLRenderer | NodeRenderer;

const product = /* @__PURE__ */ new Matrix4();

export const isWebGL = (renderer: Renderer): renderer is WebGLRenderer => !('isWebGPURenderer' in renderer);

/** Says which instances a pass need not draw, though they are in its frustum. */
export interface Blocker {
  /** Whether the instances of this mesh may be tested. */
  covers(mesh: Object3D): boolean;
  /**
   * Closes the gaps that hidden instances leave among `ids`, and returns the part that remains.
   * @param boxOf What an instance fills before its matrix: min xyz, then max xyz.
   */
  unhidden(mesh: Mesh, ids: Uint32Array, boxOf: (id: number) => Float64Array, matrices: ArrayLike<number>): Uint32Array;
}

/** One call of `renderer.render`. */
export interface Pass {
  readonly renderer: Renderer;
  readonly root: Object3D;
  /** How many renders this one is nested in, as a mirror's is in the picture's. */
  readonly depth: number;
  /** Taken back when the render ends. */
  readonly edits: Edits;
  /** Taken back when the renderer has walked the scene, before any object's `onBeforeRender` runs. */
  readonly walkEdits: Edits;
  /** Whether a nested render is under way. */
  isInterrupted: boolean;
  /** How many draws the renderer has come to. */
  draws: number;
  camera: Camera;
  /** Width and height in pixels. */
  viewport: [number, number];
  /** While a shadow map is drawn, the pass whose picture it is for. That sets the levels of detail. */
  viewer?: Pass;
  /** What the occluders hide from `camera`. While a shadow map is drawn, the instances whose shadow cannot be seen. */
  occlusion?: Blocker;
  /** The walk whose objects are being drawn: the camera's, or a shadow map's. */
  walk?: Walk;
  /** Whether a `WebGLRenderer` has finished its walk for the camera. */
  isWalked?: boolean;
  /** Whether a hook has cleared the depth buffer after the first draw. */
  isDepthCleared?: boolean;
}

export function depthRangeOf(camera: Camera, renderer: Renderer): DepthRange {
  if (camera.reversedDepth) return DepthRange.Reversed;
  const isZeroToOne = (renderer as WebGLRenderer).coordinateSystem === (WebGPUCoordinateSystem as number);
  return isZeroToOne ? DepthRange.ZeroToOne : DepthRange.NegativeOneToOne;
}

/** The cameras of an `ArrayCamera`, or else the camera itself. */
export function eyesOf(camera: Camera): Camera[] {
  return 'isArrayCamera' in camera && 'cameras' in camera ? (camera.cameras as Camera[]) : [camera];
}

/** A bare `Camera`, as map and AR libraries set up, has only its matrices. */
export function nearOf(camera: Camera): number {
  return Math.max('near' in camera ? Number(camera.near) : 0, 1e-9);
}

/** A copy of a camera as it is now. */
export function toEye(camera: Camera, { renderer, viewport }: Pass): Eye {
  const { projectionMatrix, matrixWorldInverse, viewport: own } = camera;
  return new Eye(
    product.multiplyMatrices(projectionMatrix, matrixWorldInverse).elements.slice(),
    depthRangeOf(camera, renderer),
    {
      view: matrixWorldInverse.elements.slice(),
      projection: projectionMatrix.elements.slice(),
      znear: nearOf(camera),
      viewport: own ? [own.width, own.height] : viewport,
    },
  );
}
