import type { BufferGeometry, InstancedMesh, Object3D } from 'three';
import type { Draw } from '../renderer/cullers.js';
import type { Rows } from './rows.js';

/** Draws some of a mesh's instances, with one geometry, from packed copies of their rows. */
export abstract class Level {
  /**
   * @param source The geometry to draw.
   * @param rows By the name of their attribute, `instanceMatrix` and `instanceColor` among them.
   */
  constructor(
    protected readonly mesh: InstancedMesh,
    protected readonly source: BufferGeometry,
    protected readonly rows: Map<string, Rows>,
  ) {}

  /** See `CulledMesh.prepare`. */
  prepare?(uploads: Object3D[]): void;

  abstract draw(ids: Uint32Array, draw: Draw): void;

  abstract dispose(): void;

  /** Gives a geometry the vertex buffers of the source, and the given attributes in place of its instanced ones. */
  protected share(geometry: BufferGeometry, instanced: Record<string, unknown>): void {
    const { attributes, index, groups, drawRange, morphAttributes, morphTargetsRelative, name, userData } = this.source;
    const shared = { index, groups, drawRange, morphAttributes, morphTargetsRelative, name, userData };
    Object.assign(geometry, shared, { attributes: { ...attributes, ...instanced } });
  }
}
