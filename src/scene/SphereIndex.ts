import { SphereSet } from '../batch/index.js';
import { withRoomFor } from './withRoomFor.js';

const centre = /* @__PURE__ */ new Float64Array(3);
const ORIGIN = { x: 0, y: 0, z: 0 };

/** The objects of a scene, each with an id and a sphere in the world. */
export class SphereIndex<Item extends { readonly id: number; readonly order: number }> {
  readonly #items: (Item | undefined)[] = [];
  readonly #spheres = new SphereSet();
  readonly #freeIds: number[] = [];
  /** The spheres of the ids that the set does not have yet. It takes them at once, and picks its origin by them. */
  #fresh = new Float64Array(0);

  /** Makes room for more items at once. Returns how many ids there may be when they have been added. */
  reserve(count: number): number {
    const ids = this.#items.length + Math.max(count - this.#freeIds.length, 0);
    this.#fresh = withRoomFor(this.#fresh, 4 * (ids - this.#spheres.size));
    return ids;
  }

  has(item: Item): boolean {
    return this.#items[item.id] === item;
  }

  /** The id that the next item must have. */
  get nextId(): number {
    return this.#freeIds.length > 0 ? this.#freeIds[this.#freeIds.length - 1] : this.#items.length;
  }

  /** Its sphere starts empty. There must be room for it. */
  add(item: Item): Item {
    this.#freeIds.pop();
    this.#items[item.id] = item;
    this.place(item.id, ORIGIN, -1);
    return item;
  }

  remove({ id }: Item): void {
    this.place(id, ORIGIN, -1);
    this.#items[id] = undefined;
    this.#freeIds.push(id);
  }

  place(id: number, { x, y, z }: typeof ORIGIN, radius: number): void {
    const freshAt = 4 * (id - this.#spheres.size);
    const floats = freshAt < 0 ? centre : this.#fresh;
    const at = Math.max(freshAt, 0);
    floats[at] = x;
    floats[at + 1] = y;
    floats[at + 2] = z;
    if (freshAt < 0) this.#spheres.set(id, centre, radius);
    else floats[at + 3] = radius;
  }

  placeEverywhere(id: number): void {
    this.place(id, ORIGIN, Infinity);
  }

  /**
   * The items whose sphere is in any of the frusta, each once, by `order`.
   * @param always Items to give whatever their sphere.
   */
  inFrusta(frusta: readonly ArrayLike<number>[], always: readonly Item[]): Item[] {
    this.#addFresh();
    const ids = frusta.length === 1 ? this.#spheres.cull(frusta[0]) : this.#spheres.cullUnion(frusta);
    const found = new Array<Item>(ids.length);
    let isInOrder = true;
    for (let i = 0; i < ids.length; i++) {
      found[i] = this.#items[ids[i]] as Item;
      // Ids follow the order until the scene is edited.
      if (i > 0 && found[i].order < found[i - 1].order) isInOrder = false;
    }
    if (isInOrder && always.length === 0) return found;
    const sorted = found.concat(always).sort((a, b) => a.order - b.order);
    return always.length === 0 ? sorted : sorted.filter((item, i) => item !== sorted[i + 1]);
  }

  dispose(): void {
    this.#spheres.dispose();
  }

  #addFresh(): void {
    const count = this.#items.length - this.#spheres.size;
    if (count === 0) return;
    this.#spheres.addMany(this.#fresh.subarray(0, 4 * count));
    this.#fresh = new Float64Array(0);
  }
}
