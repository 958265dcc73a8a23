// Not by name: where `three` is mapped to `three/webgpu`, which has no ShaderChunk, that would fail to load.
import * as THREE from 'three';
import { registerChunks as registerIn } from '../chunks.js';

export type { Explanation } from '../scene/explain.js';
export type { SceneCullerStats } from '../scene/stats.js';
export { type CullingComparison, compareCulling } from './compareCulling.js';
export { InstanceCuller } from './instanceCuller.js';
export type { DetailLevel, InstanceCullerOptions, SceneCullerOptions } from './options.js';
export { type PassStats, SceneCuller } from './sceneCuller.js';

/** Lets every three.js shader use `#include <cullkit/name>`: `ShaderMaterial` and `onBeforeCompile` alike. */
export function registerChunks(): void {
  registerIn(THREE.ShaderChunk);
}
