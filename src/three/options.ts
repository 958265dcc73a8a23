import type { BatchedMesh, Box3, BufferGeometry, InstancedMesh, Material, Object3D } from 'three';

export interface DetailLevel {
  /** Drawn for instances whose longer side on screen is under this many pixels. */
  below: number;
  geometry: BufferGeometry;
  /** The mesh's own if left out. */
  material?: Material | Material[];
}

export interface InstanceCullerOptions {
  /** Up to 8 simpler stand-ins for the mesh's geometry, from the largest on screen to the smallest. Not for a `BatchedMesh`. */
  levels?: readonly DetailLevel[];
  /** Instances whose longer side on screen is under this many pixels are not drawn. They still cast shadows. */
  minPixels?: number;
  /** What one instance can fill, in its geometry's space. Needed when a shader moves vertices out of that geometry's box. */
  bounds?: Box3;
}

export interface SceneCullerOptions {
  /** Also skips meshes that are hidden behind opaque ones, which it chooses by itself. */
  occlusion?: boolean;
  /** Meshes whose longer side on screen is under this many pixels are not drawn. They still cast shadows. */
  minPixels?: number;
  /** Your promise that objects stay put unless you name them in `update`. Their matrices are then left alone. */
  static?: boolean;
  /** Meshes, or groups of them, that hide what is behind their triangles, whatever their material. */
  occluders?: readonly Object3D[];
  /** Meshes, or groups of them, that may be hidden, whatever their material. You promise that they stay in their bounds. */
  occludees?: readonly Object3D[];
  /** Also skips shadow casters whose shadow cannot be seen. */
  shadows?: boolean;
  /** With `false`, occlusion runs in every frame, even while it hides too little to repay its cost. */
  backOff?: boolean;
}

const MOST_LEVELS = 8;

export function checkRenderer(owner: string, renderer: unknown): void {
  const { isWebGLRenderer, isWebGPURenderer } = Object(renderer);
  if (!isWebGLRenderer && !isWebGPURenderer) {
    throw new TypeError(`${owner}: the first argument must be a WebGLRenderer or a WebGPURenderer.`);
  }
}

export function checkMesh(mesh: InstancedMesh | BatchedMesh, { levels }: InstanceCullerOptions): void {
  const { isInstancedMesh, isBatchedMesh, isMesh, type } = Object(mesh);
  if (!isInstancedMesh && !isBatchedMesh) {
    throw new TypeError('InstanceCuller: the second argument must be an InstancedMesh or a BatchedMesh.');
  }
  if (!isMesh)
    throw new TypeError(`InstanceCuller: a ${type} marked isInstancedMesh is not supported: only meshes are.`);
  if (isBatchedMesh && levels?.length) {
    throw new TypeError(
      'InstanceCuller: a BatchedMesh cannot have levels. Switch its geometries with setGeometryIdAt.',
    );
  }
}

function checkMinPixels(owner: string, minPixels = 0): void {
  if (!(Number.isFinite(minPixels) && minPixels >= 0)) {
    throw new RangeError(`${owner}: minPixels must be 0 or more, not ${minPixels}.`);
  }
}

export function checkSceneOptions(options: SceneCullerOptions): void {
  const known = ['occlusion', 'minPixels', 'static', 'occluders', 'occludees', 'shadows', 'backOff'];
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown) throw new TypeError(`SceneCuller: there is no option ${unknown}. The options are ${known.join(', ')}.`);
  checkMinPixels('SceneCuller', options.minPixels);
  for (const name of ['occlusion', 'static', 'shadows', 'backOff'] as const) {
    if (typeof (options[name] ?? false) !== 'boolean')
      throw new TypeError(`SceneCuller: ${name} must be true or false.`);
  }
  for (const name of ['occluders', 'occludees'] as const) {
    const { [name]: objects = [] } = options;
    if (!Array.isArray(objects)) throw new TypeError(`SceneCuller: ${name} must be an array of meshes.`);
    const index = objects.findIndex((object) => !object?.isObject3D);
    if (index >= 0) throw new TypeError(`SceneCuller: ${name}[${index}] must be a Mesh, or a group of meshes.`);
  }
}

export function checkOptions({ levels = [], minPixels, bounds }: InstanceCullerOptions): void {
  checkMinPixels('InstanceCuller', minPixels);
  if (bounds !== undefined && !bounds?.isBox3) throw new TypeError('InstanceCuller: bounds must be a Box3.');
  if (levels.length > MOST_LEVELS) {
    throw new RangeError(`InstanceCuller: there may be ${MOST_LEVELS} levels at most, not ${levels.length}.`);
  }

  let previous = Number.POSITIVE_INFINITY;
  for (const [index, { geometry, below }] of levels.entries()) {
    const level = `InstanceCuller: levels[${index}]`;
    if (!geometry?.isBufferGeometry) throw new TypeError(`${level}.geometry must be a BufferGeometry.`);
    if (!(Number.isFinite(below) && below > 0)) {
      throw new RangeError(`${level}.below must be a size in pixels, above 0, not ${below}.`);
    }
    if (below >= previous) {
      throw new RangeError(`${level}.below is ${below}, after ${previous}. List levels from largest to smallest.`);
    }
    previous = below;
  }
}
