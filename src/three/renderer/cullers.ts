import type { BufferGeometry, Camera, Frustum, Material, Mesh, Object3D } from 'three';
import type { Pass } from './pass.js';
import type { Walk } from './walk.js';

/** One draw call that a renderer is about to make. */
export interface Draw {
  /** The mesh, or one of its `levelObjects`. */
  object: Object3D;
  camera: Camera;
  /** Makes the call, with these in place of the mesh and its geometry. */
  submit(object: Object3D, geometry: BufferGeometry): void;
}

/** A mesh of many instances, of which each pass draws some. */
export interface CulledMesh {
  readonly mesh: Mesh;
  /** How many instances the last camera drew at each level. */
  readonly counts: number[];
  /** Those that its levels of detail are drawn with, other than the mesh's. */
  readonly levelMaterials?: Material[];
  /** What the renderer walks for those levels. */
  readonly levelObjects?: Object3D[];
  /** Why the last camera drew all its instances, if it did. */
  readonly whyWhole: string | undefined;
  /** Runs in every render, after `prepare`, whether or not the mesh takes part. */
  guard?(pass: Pass): void;
  /**
   * Catches up with the user's changes. Returns false to leave the mesh to three.js for this pass.
   * @param uploads Takes objects that the renderer must walk first, so that it uploads their geometry.
   */
  prepare(pass: ScenePass, uploads: Object3D[]): boolean;
  /**
   * Runs before each walk of the scene: the camera's, and that of each shadow map.
   * @param afterScene Takes objects that the renderer must walk last.
   */
  beforeWalk?(pass: ScenePass, afterScene: Object3D[]): void;
  draw?(pass: Pass, draw: Draw): void;
  dispose(): void;
}

/** A pass, with the meshes under its root that have an `InstanceCuller`. */
export interface ScenePass extends Pass {
  own: CulledMesh[];
  /** Those, and others, whose instances it culls: by their mesh, and by each of their `levelObjects`. */
  prepared: Map<Object3D, CulledMesh>;
}

/** The phases of a culled scene's frame, in the order that they are called. */
export interface ScenePhases {
  /** While it is, a render has only `restPass` and `endPass`. */
  readonly isResting: boolean;
  restPass(pass: Pass): void;
  sync(updatesMatrices: boolean): void;
  /** Also sets `pass.occlusion`. */
  cullPass(pass: ScenePass): Walk | undefined;
  /** The meshes whose instances are to be culled in the pass, beside `pass.own`. */
  chooseInstanced(pass: ScenePass): CulledMesh[];
  /** Only on `WebGLRenderer`. The other draws a shadow map in a pass of its own. */
  cullShadowPass(pass: ScenePass, frustum: Frustum): Walk | undefined;
  endPass(pass: Pass): void;
  /** Every mesh that `chooseInstanced` has returned and that is still in the scene. */
  meshes(): Iterable<CulledMesh>;
}
