import { ShaderChunk } from 'three';
import { registerChunks as registerIn } from '../chunks.js';

export { InstanceCuller } from './instanceCuller.js';
export type { DetailLevel, InstanceCullerOptions } from './options.js';

/** Lets every three.js shader use `#include <cullkit/name>`: `ShaderMaterial` and `onBeforeCompile` alike. */
export function registerChunks(): void {
  registerIn(ShaderChunk);
}
