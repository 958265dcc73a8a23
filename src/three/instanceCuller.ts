import type { BatchedMesh, InstancedMesh } from 'three';
import { CulledBatchedMesh } from './instances/CulledBatchedMesh.js';
import { CulledInstancedMesh } from './instances/CulledInstancedMesh.js';
import { checkMesh, checkOptions, checkRenderer, type InstanceCullerOptions } from './options.js';
import type { Renderer } from './renderer/pass.js';
import { RendererHooks } from './renderer/RendererHooks.js';

/**
 * Makes an `InstancedMesh` or a `BatchedMesh` draw only the instances that each camera and each shadow can see, at a
 * level of detail that suits their size on screen. Go on using the mesh as before: there is nothing to call each frame.
 */
export class InstanceCuller {
  /** How many instances the last camera drew at each level. The mesh's own geometry is first. */
  readonly counts: number[];
  #stop: (() => void) | undefined;

  /** @param renderer A `WebGLRenderer` or a `WebGPURenderer`. Any other renderer draws every instance. */
  constructor(renderer: Renderer, mesh: InstancedMesh | BatchedMesh, options: InstanceCullerOptions = {}) {
    checkRenderer('InstanceCuller', renderer);
    checkMesh(mesh, options);
    checkOptions(options);
    const hooks = RendererHooks.of(renderer);
    if (hooks.has(mesh)) throw new Error('InstanceCuller: this mesh has a culler already. Dispose of that first.');

    const settings = { ...options, levels: [...(options.levels ?? [])] };
    const culled =
      'isBatchedMesh' in mesh ? new CulledBatchedMesh(mesh, settings) : new CulledInstancedMesh(mesh, settings, true);
    this.counts = culled.counts;
    const remove = hooks.addMesh(culled);
    const events = mesh as InstancedMesh;
    events.addEventListener('dispose', this.dispose);
    this.#stop = () => {
      events.removeEventListener('dispose', this.dispose);
      remove();
      culled.dispose();
    };
  }

  /** Frees what the culler made, and lets the mesh draw all its instances again. Disposing of the mesh calls this. */
  readonly dispose = (): void => {
    this.#stop?.();
    this.#stop = undefined;
  };
}
