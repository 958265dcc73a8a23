import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FLOAT64, Random, randomBoxNear, randomCamera, randomSphereNear } from '../../oracle/index.js';
import { BACKENDS, expectCulled, KINDS, type Kind, planesOf, sorted } from './support.js';

const AWKWARD = [NaN, Infinity, -Infinity, 3e38, -3e38, 1e300, 1e-50];

/** Both back ends of one class, beside a plain list of what they should hold. */
class World {
  readonly items: (number[] | undefined)[] = [];
  readonly sets;
  readonly random;
  private readonly cameras;
  private readonly sameItem;

  constructor(
    readonly kind: Kind,
    seed: number,
    count: number,
    allIdentical: boolean,
  ) {
    this.random = new Random(seed);
    this.cameras = [randomCamera(this.random, FLOAT64), randomCamera(this.random, FLOAT64)];
    this.sameItem = allIdentical ? this.draw() : undefined;
    this.items = this.drawMany(count);
    this.sets = BACKENDS.map((backend) => kind.type.from(Float64Array.from(this.items.flat()), { backend }));
  }

  /** Mostly at the boundary of the first camera's frustum. */
  draw(): number[] {
    const { random, kind } = this;
    if (this.sameItem) return this.sameItem;
    const camera = this.cameras[Number(random.chance(0.03))];
    const { centre, radius, min, max } = (kind.isSphere ? randomSphereNear : randomBoxNear)(random, camera, FLOAT64);
    const item = kind.isSphere ? [...centre, radius] : [...min, ...max];
    if (random.chance(0.04)) item[random.integer(0, kind.floats - 1)] = random.pick(AWKWARD);
    return item;
  }

  drawMany(count: number): number[][] {
    return Array.from({ length: count }, () => this.draw());
  }

  liveId(): number | undefined {
    const live = this.items.flatMap((item, id) => (item ? [id] : []));
    return live.length > 0 ? this.random.pick(live) : undefined;
  }

  /** Does the same to both, and gives the answer that they agree on. */
  both(act) {
    const [simd, js] = this.sets.map(act);
    expect(simd).toEqual(js);
    return simd;
  }

  cull(camera: number): void {
    const { vp, lens } = this.cameras[camera];
    const planes = planesOf(vp, lens.depthRange);
    // A set's third cull in a row is the first to use its 16-bit copy.
    const [first, , ids] = [1, 2, 3].map(() => this.both((set) => sorted(set.cull(planes))));
    expect(ids).toEqual(first);
    expectCulled(Uint32Array.from(ids), this.items, planes);
    expect(this.both((set) => set.size)).toBe(this.items.filter(Boolean).length);
  }
}

const STEPS: Record<string, (world: World, amount: number) => void> = {
  add(world, amount) {
    for (const item of world.drawMany(amount)) {
      const id = world.both((set) => world.kind.add(set, item));
      expect(world.items[id]).toBeUndefined();
      world.items[id] = item;
    }
  },
  set(world) {
    const [id, item] = [world.liveId(), world.draw()];
    if (id === undefined) return;
    world.both((set) => world.kind.set(set, id, item));
    world.items[id] = item;
  },
  remove(world, amount) {
    for (let left = amount, id = world.liveId(); left > 0 && id !== undefined; left--, id = world.liveId()) {
      world.both((set) => set.remove(id));
      world.items[id] = undefined;
    }
  },
  addMany(world, amount) {
    const items = world.drawMany(3 * amount);
    expect(world.both((set) => set.addMany(items.flat()))).toBe(world.items.length);
    world.items.push(...items);
  },
  setMany(world, amount) {
    const first = world.random.integer(0, world.items.length);
    const items = world.drawMany(Math.min(10 * amount, world.items.length - first));
    const floats = Float32Array.from(items.flat());
    world.both((set) => set.setMany(floats, first));
    for (const [i, item] of items.entries()) world.items[first + i] &&= item.map(Math.fround);
  },
  cull: (world, amount) => world.cull(Number(amount > 24)),
};

describe.each(KINDS)('$name', (kind) => {
  test('any sequence of changes leaves both back ends with the ids that the oracle allows', () => {
    const steps = fc.array(fc.tuple(fc.constantFrom(...Object.keys(STEPS)), fc.nat(30)), {
      maxLength: 14,
      size: 'max',
    });
    const counts = fc.constantFrom(0, 1, 3, 5, 127, 128, 129, 255, 257, 601);
    fc.assert(
      fc.property(fc.nat(), counts, fc.nat(7), steps, (seed, count, sameness, chosen) => {
        const world = new World(kind, seed, count, sameness === 1);
        for (const [name, amount] of chosen) STEPS[name](world, amount);
        world.cull(0);
        for (const set of world.sets) set.dispose();
      }),
      { seed: 6, numRuns: 60 },
    );
  });
});
