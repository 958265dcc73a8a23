// Not by name: where `three` is mapped to `three/webgpu`, which has no ShaderChunk, that would fail to load.
import * as THREE from 'three';
import { registerChunks as registerIn } from '../chunks.js';

export type { SceneCullerStats } from '../scene/stats.js';
export { InstanceCuller } from './instanceCuller.js';
export type { DetailLevel, InstanceCullerOptions, SceneCullerOptions } from './options.js';
export { SceneCuller } from './sceneCuller.js';

/** Lets every three.js shader use `#include <cullkit/name>`: `ShaderMaterial` and `onBeforeCompile` alike. */
export function registerChunks(): void {
  registerIn(THREE.ShaderChunk);
}
