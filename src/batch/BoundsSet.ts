import { countOf, lengthOf, requireLength } from './checks.js';
import { preparePlanes } from './planes.js';
import { ScalarStore } from './ScalarStore.js';
import { type Backend, BLOCK, Layout, type Store } from './Store.js';
import { allocateScreenResult, dropSmall, Lens, type ScreenResult, type ScreenView } from './screen.js';
import type { Shape } from './shapes.js';
import { SimdStore } from './simd/SimdStore.js';

export interface SetOptions {
  /** By default `'simd'` where WebAssembly allows it, else `'js'`. Asking for `'simd'` throws where it does not. */
  backend?: Backend;
}

/** Small enough that a set which has just grown is still under 64 bytes a box. */
const GROWTH = 1.3;

const prepared = new Float32Array(24);
const lens = new Lens();

/** What BoxSet, SphereSet and BoxTree share: ids, bulk updates and culling. An item is a box or a sphere. */
export abstract class BoundsSet {
  private current: Store | undefined;
  private backendInUse: Backend;
  private readonly wantedBackend: Backend | undefined;
  /** One past the highest id ever given out. */
  private end = 0;
  private alive = new Uint8Array(BLOCK);
  private freeIds: number[] = [];
  /** Results are copied out of the store, so that they outlive its growth and its release. */
  private lists: Uint32Array[] = [];
  private onScreen: ScreenResult | undefined;

  protected constructor(
    /** The class's name for errors: a minifier changes the real one. */
    protected readonly name: string,
    private readonly shape: Shape,
    private readonly isTree: boolean,
    { backend }: SetOptions = {},
  ) {
    if (backend !== undefined && backend !== 'simd' && backend !== 'js') {
      throw new RangeError(`${name}: backend must be 'simd' or 'js', but is ${String(backend)}.`);
    }
    this.wantedBackend = backend;
    this.current = this.createStore(BLOCK);
    this.backendInUse = this.current.backend;
  }

  /** `'simd'`, or `'js'` where WebAssembly is missing or forbidden. Both give the same results. */
  get backend(): Backend {
    return this.backendInUse;
  }

  /** How many items there are. */
  get size(): number {
    return this.end - this.freeIds.length;
  }

  /** The memory held, results included. */
  get byteLength(): number {
    const results = [...this.lists, ...Object.values(this.onScreen ?? {})];
    const own = (this.current?.layout.byteLength ?? 0) + this.alive.length + 4 * this.freeIds.length;
    return results.reduce((sum, array) => sum + array.byteLength, own);
  }

  /** Whether an id is in use. */
  has(id: number): boolean {
    return typeof id === 'number' && this.alive[id] === 1;
  }

  /** Removes an item. A later `add` may give its id out again. */
  remove(id: number): void {
    this.writeOne('remove', id, this.shape.empty);
    this.alive[id] = 0;
    this.freeIds.push(id);
  }

  /** Adds the items in a flat array under consecutive new ids, and returns the first. */
  addMany(floats: ArrayLike<number>): number {
    return this.addRange('addMany', floats);
  }

  /** Replaces the items from `firstId` on with those in a flat array. Removed ids in that range stay removed. */
  setMany(floats: ArrayLike<number>, firstId = 0): void {
    this.setRange('setMany', firstId, floats);
  }

  /**
   * Replaces the items from `firstId` on with local bounds under affine matrices. Removed ids stay removed.
   * @param localBounds One item for each matrix, or one for all.
   * @param matrices 16 numbers each, column-major.
   */
  setTransformed(localBounds: ArrayLike<number>, matrices: ArrayLike<number>, firstId = 0): void {
    lengthOf(matrices, this.name, 'setTransformed: matrices');
    this.setRange('setTransformed', firstId, localBounds, matrices);
  }

  /**
   * The ids of the items that may be visible, valid until the next cull on this object.
   * @param planes 24 numbers, as from frustumPlanes.
   */
  cull(planes: ArrayLike<number>): Uint32Array {
    const store = this.store('cull');
    requireLength(planes, 24, this.name, 'cull: planes');
    this.beforeCull();
    this.mark(store, planes);
    return this.collect(store, 0);
  }

  /** One list of ids for each frustum, as for shadow cascades. */
  cullMany(frusta: readonly ArrayLike<number>[]): Uint32Array[] {
    const store = this.storeForFrusta('cullMany', frusta);
    return frusta.map((planes, index) => {
      this.mark(store, planes);
      return this.collect(store, index);
    });
  }

  /** The ids that any of the frusta keeps, each once, as for the two eyes of a headset. */
  cullUnion(frusta: readonly ArrayLike<number>[]): Uint32Array {
    const store = this.storeForFrusta('cullUnion', frusta);
    for (const planes of frusta) this.mark(store, planes);
    return this.collect(store, 0);
  }

  /** Culls, then gives the screen rect, size and level of detail of each survivor, and drops those too small. */
  cullToScreen(planes: ArrayLike<number>, screen: ScreenView): ScreenResult {
    const store = this.store('cullToScreen');
    requireLength(planes, 24, this.name, 'cullToScreen: planes');
    lens.set(screen, this.shape.noun, this.name);
    this.beforeCull();
    this.mark(store, planes);
    let count = store.collect(this.end);
    if (!this.onScreen || this.onScreen.ids.length < count) this.onScreen = allocateScreenResult(this.roomFor(count));
    const { ids, rects, sizes, levels } = this.onScreen;
    ids.set(store.ids.subarray(0, count));
    store.project(count, lens, this.onScreen);
    if (screen.minPixels) count = dropSmall(this.onScreen, count);
    return {
      ids: ids.subarray(0, count),
      rects: rects.subarray(0, 4 * count),
      sizes: sizes.subarray(0, count),
      levels: levels.subarray(0, count),
    };
  }

  /** Frees the memory now, rather than when the garbage collector finds it. Earlier results stay readable. */
  dispose(): void {
    this.current?.release();
    this.current = undefined;
    this.end = 0;
    this.alive = new Uint8Array();
    this.freeIds = [];
    this.lists = [];
    this.onScreen = undefined;
  }

  /** How many slots have been used, by items or by removed ones. */
  protected get slots(): number {
    return this.end;
  }

  protected beforeCull(): void {}

  protected store(method: string): Store {
    if (!this.current) throw new Error(`${this.name}.${method}: this ${this.name} has been disposed.`);
    return this.current;
  }

  protected addOne(item: ArrayLike<number>): number {
    const id = this.freeIds.pop() ?? this.extend('add', 1);
    this.alive[id] = 1;
    this.store('add').write(id, item, 0);
    return id;
  }

  protected writeOne(method: string, id: number, item: ArrayLike<number>): void {
    const store = this.store(method);
    if (!this.has(id)) {
      const why = typeof id === 'number' && id < this.end && this.alive[id] === 0 ? 'was removed' : 'was never added';
      throw new RangeError(`${this.name}.${method}: id ${typeof id === 'string' ? `"${id}"` : id} ${why}.`);
    }
    store.write(id, item, 0);
  }

  protected addRange(method: string, bounds: ArrayLike<number>, matrices?: ArrayLike<number>): number {
    const count = this.countIn(method, bounds, matrices);
    const firstId = this.extend(method, count);
    this.alive.fill(1, firstId, this.end);
    this.store(method).writeMany(firstId, count, bounds, matrices);
    return firstId;
  }

  protected addTransformed(localBounds: ArrayLike<number>, matrices: ArrayLike<number>): this {
    lengthOf(matrices, this.name, 'fromTransformed: matrices');
    this.addRange('fromTransformed', localBounds, matrices);
    return this;
  }

  private setRange(method: string, firstId: number, bounds: ArrayLike<number>, matrices?: ArrayLike<number>): void {
    const store = this.store(method);
    const count = this.countIn(method, bounds, matrices);
    if (!Number.isInteger(firstId) || firstId < 0 || firstId + count > this.end) {
      const problem = `${count} items from id ${firstId} do not fit the ${this.end} ids given out so far`;
      throw new RangeError(`${this.name}.${method}: ${problem}. Add new items with add or addMany.`);
    }
    store.writeMany(firstId, count, bounds, matrices);
    if (this.freeIds.length === 0) return;
    for (let id = firstId; id < firstId + count; id++) {
      if (!this.alive[id]) store.write(id, this.shape.empty, 0);
    }
  }

  private countIn(method: string, bounds: ArrayLike<number>, matrices?: ArrayLike<number>): number {
    const { floats, noun } = this.shape;
    if (!matrices) return countOf(bounds, floats, noun, this.name, `${method}: floats`);
    const count = countOf(matrices, 16, 'matrix', this.name, `${method}: matrices`);
    const given = countOf(bounds, floats, noun, this.name, `${method}: localBounds`);
    if (given !== count && given !== 1) {
      const problem = `localBounds must hold one ${noun}, or one for each of the ${count} matrices, but holds ${given}`;
      throw new RangeError(`${this.name}.${method}: ${problem}.`);
    }
    return count;
  }

  /** Makes room for `count` new ids, and returns the first. */
  private extend(method: string, count: number): number {
    const old = this.store(method);
    if (this.end + count > old.layout.capacity) {
      const capacity = Math.ceil(Math.max(this.end + count, old.layout.capacity * GROWTH) / BLOCK) * BLOCK;
      const alive = new Uint8Array(capacity);
      const store = this.createStore(capacity);
      alive.set(this.alive);
      store.copyFrom(old);
      old.release();
      this.alive = alive;
      this.current = store;
      this.backendInUse = store.backend;
    }
    this.end += count;
    return this.end - count;
  }

  private createStore(capacity: number): Store {
    try {
      if (this.wantedBackend !== 'js') return new SimdStore(new Layout(this.shape, capacity, this.isTree));
    } catch (cause) {
      if (this.wantedBackend === 'simd') {
        throw new Error(`${this.name}: the 'simd' back end is not available here: ${String(cause)}`, { cause });
      }
    }
    return new ScalarStore(new Layout(this.shape, capacity, this.isTree));
  }

  /** Checks every frustum before any is marked, so that a bad one leaves no marks behind. */
  private storeForFrusta(method: string, frusta: readonly ArrayLike<number>[]): Store {
    const store = this.store(method);
    if (!Array.isArray(frusta)) throw new TypeError(`${this.name}.${method}: frusta must be an array of plane arrays.`);
    for (const planes of frusta) requireLength(planes, 24, this.name, `${method}: each frustum`);
    this.beforeCull();
    return store;
  }

  private mark(store: Store, planes: ArrayLike<number>): void {
    preparePlanes(planes, prepared);
    store.mark(prepared, this.end);
  }

  private collect(store: Store, index: number): Uint32Array {
    const count = store.collect(this.end);
    if (!this.lists[index] || this.lists[index].length < count) {
      // The first list has room for every id, so that a turning camera never allocates.
      this.lists[index] = new Uint32Array(index === 0 ? this.alive.length : this.roomFor(count));
    }
    this.lists[index].set(store.ids.subarray(0, count));
    return this.lists[index].subarray(0, count);
  }

  private roomFor(count: number): number {
    return Math.min(Math.ceil(1.5 * count), this.alive.length);
  }
}
