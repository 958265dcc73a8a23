import type { BufferGeometry, Mesh, Object3D } from 'three';
import type { DetailLevel } from '../options.js';
import type { Edits } from '../renderer/Edits.js';
import { createStep } from './Step.js';

/**
 * Leads a renderer's walk over a mesh once more for each level of detail. So every item of the render list is the
 * user's own mesh, and three.js sorts each level, and picks its shadow material, by that level's material.
 */
export class LevelListing {
  readonly #mesh: Mesh;
  /** Each inherits from its level's geometry. They tell the levels apart, as two may share the real one. */
  readonly #geometries: BufferGeometry[];
  readonly #steps: Object3D[];
  #real: Pick<Mesh, 'geometry' | 'material' | 'children'> | undefined;

  constructor(mesh: Mesh, levels: readonly DetailLevel[]) {
    this.#mesh = mesh;
    this.#geometries = levels.map(({ geometry }) => Object.create(geometry));
    const steps = levels.map(({ material }, index) =>
      createStep(() => {
        if (!this.#real) return undefined;
        const geometry = this.#geometries[index];
        // WebGPURenderer sorts by this.
        geometry.boundingSphere = this.#real.geometry.boundingSphere;
        return [Object.assign(mesh, { geometry, material: material ?? this.#real.material, children: [] })];
      }),
    );
    this.#steps = levels.length > 0 ? [...steps, createStep(() => Object.assign(mesh, this.#real).children)] : [];
  }

  /** 0 is the mesh's own geometry. */
  levelOf(listed: BufferGeometry): number {
    return this.#geometries.indexOf(listed) + 1;
  }

  beforeWalk(edits: Edits): void {
    if (this.#steps.length === 0) return;
    const { geometry, material, children } = this.#mesh;
    this.#real = { geometry, material, children };
    this.#mesh.children = this.#steps;
    // Where the mesh is itself the root of a render, its children's matrices are updated through this.
    this.#steps[this.#steps.length - 1].children = children;
    edits.onUndo(() => {
      Object.assign(this.#mesh, this.#real);
      this.#real = undefined;
      for (const step of this.#steps) step.children = [];
    });
  }
}
