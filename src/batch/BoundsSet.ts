import { countOf, lengthOf, requireLength } from './checks.js';
import { ZERO } from './doubles.js';
import { Origin } from './Origin.js';
import { type Occlusion, occlusionOf } from './occlusion.js';
import { preparePlanes } from './planes.js';
import { ScalarStore } from './ScalarStore.js';
import { type Backend, BLOCK, Layout, type Store, TREE_ROOM } from './Store.js';
import { allocateScreenResult, checkScreen, dropSmall, Lens, type ScreenResult, type ScreenView } from './screen.js';
import type { Shape } from './shapes.js';
import { SimdStore } from './simd/SimdStore.js';
import { remeasureStrays, retestStrays } from './strays.js';

export interface SetOptions {
  /** By default `'simd'` where WebAssembly allows it, else `'js'`. Asking for `'simd'` throws where it does not. */
  backend?: Backend;
}

/** Small enough that a set which has just grown is still under 64 bytes a box. */
const GROWTH = 1.3;

/** Up to this many ids, a loop copies them sooner than a view of them can be made. */
const FEW_IDS = 32;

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
  protected readonly origin: Origin;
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
    this.origin = new Origin(shape.floats);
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
    const strays = this.origin.strays.size * (4 + 8 * this.shape.floats);
    const own = (this.current?.layout.byteLength ?? 0) + this.alive.length + 4 * this.freeIds.length + strays;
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
   * @param buffer An OcclusionBuffer of the same camera. What it hides is left out too.
   */
  cull(planes: ArrayLike<number>, buffer?: Occlusion): Uint32Array {
    const store = this.store('cull');
    if (planes?.length !== 24 || typeof planes[0] !== 'number') requireLength(planes, 24, this.name, 'cull: planes');
    const occlusion = occlusionOf(buffer, this.name, 'cull');
    this.update(store);
    return this.copyOut(store, this.list(store, planes, occlusion), 0);
  }

  /** One list of ids for each frustum, as for shadow cascades. */
  cullMany(frusta: readonly ArrayLike<number>[]): Uint32Array[] {
    const store = this.storeForFrusta('cullMany', frusta);
    return frusta.map((planes, index) => this.copyOut(store, this.list(store, planes), index));
  }

  /** The ids that any of the frusta keeps, each once, as for the two eyes of a headset. */
  cullUnion(frusta: readonly ArrayLike<number>[]): Uint32Array {
    const store = this.storeForFrusta('cullUnion', frusta);
    for (const planes of frusta) {
      preparePlanes(planes, this.origin.point, store.planes);
      store.mark(this.end);
    }
    if (this.hasCoarseStrays()) retestStrays(this.origin.strays, store, frusta);
    return this.copyOut(store, this.collect(store), 0);
  }

  /** Culls, then gives the screen rect, size and level of detail of each survivor, and drops those too small. */
  cullToScreen(planes: ArrayLike<number>, screen: ScreenView, buffer?: Occlusion): ScreenResult {
    const store = this.store('cullToScreen');
    requireLength(planes, 24, this.name, 'cullToScreen: planes');
    checkScreen(screen, this.name);
    const occlusion = occlusionOf(buffer, this.name, 'cullToScreen');
    this.update(store);
    let count = this.list(store, planes, occlusion);
    if (!this.onScreen || this.onScreen.ids.length < count) this.onScreen = allocateScreenResult(this.roomFor(count));
    const { ids, rects, sizes, levels } = this.onScreen;
    ids.set(store.ids.subarray(0, count));
    lens.set(screen, this.shape.noun, this.origin.point);
    store.project(count, lens, this.onScreen);
    if (this.hasCoarseStrays()) {
      lens.set(screen, this.shape.noun, ZERO);
      remeasureStrays(this.origin.strays, this.shape, lens, this.onScreen, count);
    }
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
    this.origin.strays.clear();
    this.lists = [];
    this.onScreen = undefined;
  }

  /** How many ids have been given out, to items or to removed ones. */
  protected get idCount(): number {
    return this.end;
  }

  protected beforeCull(_store: Store): void {}

  protected store(method: string): Store {
    if (!this.current) throw new Error(`${this.name}.${method}: this ${this.name} has been disposed.`);
    return this.current;
  }

  protected addOne(item: Float64Array): number {
    const id = this.freeIds.pop() ?? this.extend('add', 1);
    const store = this.store('add');
    this.alive[id] = 1;
    if (this.size > 1) this.origin.write(store, id, item, this.end);
    else this.origin.writeMany(store, this.alive, this.end, { firstId: id, count: 1, bounds: item }, true);
    return id;
  }

  protected writeOne(method: string, id: number, item: Float64Array): void {
    const store = this.store(method);
    if (!this.has(id)) this.refuseId(method, id);
    this.origin.write(store, id, item, this.end);
  }

  protected addRange(method: string, bounds: ArrayLike<number>, matrices?: ArrayLike<number>): number {
    const count = this.countIn(method, bounds, matrices);
    const firstId = this.extend(method, count);
    this.alive.fill(1, firstId, this.end);
    const update = { firstId, count, bounds, matrices };
    this.origin.writeMany(this.store(method), this.alive, this.end, update, count === this.size);
    return firstId;
  }

  protected addTransformed(localBounds: ArrayLike<number>, matrices: ArrayLike<number>): this {
    lengthOf(matrices, this.name, 'fromTransformed: matrices');
    this.addRange('fromTransformed', localBounds, matrices);
    return this;
  }

  private refuseId(method: string, id: number): never {
    const why = typeof id === 'number' && id < this.end && this.alive[id] === 0 ? 'was removed' : 'was never added';
    throw new RangeError(`${this.name}.${method}: id ${typeof id === 'string' ? `"${id}"` : id} ${why}.`);
  }

  private setRange(method: string, firstId: number, bounds: ArrayLike<number>, matrices?: ArrayLike<number>): void {
    const store = this.store(method);
    const count = this.countIn(method, bounds, matrices);
    if (!Number.isInteger(firstId) || firstId < 0 || firstId + count > this.end) {
      const problem = `${count} items from id ${firstId} do not fit the ${this.end} ids given out so far`;
      throw new RangeError(`${this.name}.${method}: ${problem}. Add new items with add or addMany.`);
    }
    this.origin.writeMany(store, this.alive, this.end, { firstId, count, bounds, matrices }, count === this.end);
    if (this.freeIds.length === 0) return;
    for (let id = firstId; id < firstId + count; id++) {
      if (!this.alive[id]) store.write(id, this.shape.empty, ZERO);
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
    const slots = (this.end + count) * (this.isTree ? TREE_ROOM : 1);
    if (slots > old.layout.capacity) {
      const capacity = Math.ceil(Math.max(slots, old.layout.capacity * GROWTH) / BLOCK) * BLOCK;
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
    this.update(store);
    return store;
  }

  private update(store: Store): void {
    this.origin.follow(store, this.end);
    this.beforeCull(store);
  }

  /** Whether some items are stored less finely than they would be from zero. */
  private hasCoarseStrays(): boolean {
    return this.origin.point !== ZERO && this.origin.strays.size > 0;
  }

  /** Lists in the store what one frustum keeps and the buffer does not hide. Returns how many. */
  private list(store: Store, planes: ArrayLike<number>, buffer?: Occlusion): number {
    const { point, strays } = this.origin;
    preparePlanes(planes, point, store.planes);
    if (buffer && this.isTree) store.markUnhidden(buffer, point);
    else store.mark(this.end);
    if (this.hasCoarseStrays()) retestStrays(strays, store, [planes]);
    const count = this.collect(store);
    return buffer && !this.isTree ? store.dropHidden(count, buffer, point) : count;
  }

  private collect(store: Store): number {
    return store.collect(this.isTree ? store.layout.capacity : this.end);
  }

  private copyOut({ ids }: Store, count: number, index: number): Uint32Array {
    if (!this.lists[index] || this.lists[index].length < count) {
      // The first list has room for every id, so that a turning camera never allocates.
      this.lists[index] = new Uint32Array(index === 0 ? this.alive.length : this.roomFor(count));
    }
    const list = this.lists[index];
    if (count > FEW_IDS) list.set(ids.subarray(0, count));
    else for (let i = 0; i < count; i++) list[i] = ids[i];
    return list.subarray(0, count);
  }

  private roomFor(count: number): number {
    return Math.min(Math.ceil(1.5 * count), this.alive.length);
  }
}
