import type { BufferGeometry, InstancedMesh, Object3D } from 'three';
import type { Draw } from '../renderer/cullers.js';
import type { Pass } from '../renderer/pass.js';
import type { Rows } from './rows.js';

/** How many times each geometry has been disposed. The listener holds nothing, so a shared geometry keeps no mesh alive. */
const disposals = /* @__PURE__ */ new WeakMap<BufferGeometry, number>();

function countDisposal({ target }: { target: BufferGeometry }): void {
  disposals.set(target, (disposals.get(target) ?? 0) + 1);
}

/** Draws some of a mesh's instances, with one geometry, from packed copies of their rows. */
export abstract class Level {
  readonly #madeFrom: unknown[];

  /**
   * @param source The geometry to draw.
   * @param rows By the name of their attribute, `instanceMatrix` and `instanceColor` among them.
   */
  constructor(
    protected readonly mesh: InstancedMesh,
    protected readonly source: BufferGeometry,
    protected readonly rows: Map<string, Rows>,
    context: unknown,
  ) {
    source.addEventListener('dispose', countDisposal);
    this.#madeFrom = ingredients(source, rows, context);
  }

  /** If not, a new level is needed: renderers do not notice every change to a geometry's attributes. */
  isMadeFrom(source: BufferGeometry, rows: Map<string, Rows>, context: unknown): boolean {
    const now = ingredients(source, rows, context);
    return now.length === this.#madeFrom.length && now.every((each, i) => each === this.#madeFrom[i]);
  }

  /** See `CulledMesh.prepare`. */
  prepare?(pass: Pass, uploads: Object3D[]): void;

  abstract draw(ids: Uint32Array, draw: Draw): void;

  abstract dispose(): void;

  /** Gives a geometry the vertex buffers of the source, and the given attributes in place of its instanced ones. */
  protected share(geometry: BufferGeometry, instanced: Record<string, unknown>): void {
    const { attributes, index, groups, drawRange, morphAttributes, morphTargetsRelative, name, userData } = this.source;
    const shared = { index, groups, drawRange, morphAttributes, morphTargetsRelative, name, userData };
    Object.assign(geometry, shared, { attributes: { ...attributes, ...instanced } });
  }
}

function ingredients(source: BufferGeometry, rows: Map<string, Rows>, context: unknown): unknown[] {
  const all: unknown[] = [context, source, disposals.get(source), source.index, source.drawRange];
  all.push(source.morphAttributes, source.morphTargetsRelative);
  for (const name in source.attributes) all.push(name, source.attributes[name]);
  for (const [name, each] of rows) all.push(name, each);
  return all;
}
