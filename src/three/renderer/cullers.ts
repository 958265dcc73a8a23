import type { BufferGeometry, Camera, Frustum, Material, Mesh, Object3D } from 'three';
import type { Pass } from './pass.js';

/** One draw call that a renderer is about to make. */
export interface Draw {
  camera: Camera;
  geometry: BufferGeometry;
  material: Material;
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
  /** Runs in every render, after `prepare`, whether or not the mesh takes part. */
  guard?(pass: Pass): void;
  /**
   * Catches up with the user's changes. Returns false to leave the mesh to three.js for this pass.
   * @param uploads Takes objects that the renderer must walk first, so that it uploads their geometry.
   */
  prepare(pass: Pass, uploads: Object3D[]): boolean;
  /** Runs before each walk of the scene: the camera's, and that of each shadow map. */
  beforeWalk?(pass: Pass): void;
  draw?(pass: Pass, draw: Draw): void;
  dispose(): void;
}

/** A scene of which each walk is shown only a part. */
export interface CulledScene {
  /** Runs before the renderer would update the scene's matrices. Returns whether it has done that itself. */
  beforeRender(): boolean;
  /**
   * Cuts the scene down to what the pass's camera may see, and returns the meshes whose instances it wants culled.
   * @param own The meshes that have an `InstanceCuller`. They must stay.
   * @param mayHaveChanged Whether a hook has run since `beforeRender`.
   */
  cutForCamera(pass: Pass, own: CulledMesh[], mayHaveChanged: boolean): CulledMesh[];
  cutForShadow(pass: Pass, own: CulledMesh[], frustum: Frustum): void;
  /** Every mesh that `cutForCamera` has returned and that is still in the scene. */
  meshes(): Iterable<CulledMesh>;
}
