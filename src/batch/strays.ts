// An item far from a set's origin is stored less finely than it would be from zero. These give it that precision back.
import { narrow, ZERO } from './doubles.js';
import { preparePlanes } from './planes.js';
import type { Store } from './Store.js';
import type { Lens, ScreenResult } from './screen.js';
import { measureItem, type Shape } from './shapes.js';

type Strays = Map<number, number[]>;

const quad = /* @__PURE__ */ new Float32Array(24);
const box = /* @__PURE__ */ new Float64Array(6);
const sphere = /* @__PURE__ */ new Float64Array(4);
const prepared = /* @__PURE__ */ new Float32Array(24);

function storeFromZero(shape: Shape, stray: number[]): Float32Array {
  const item = stray.length === 6 ? box : sphere;
  item.set(stray);
  narrow(item, ZERO, quad, 0, 4);
  shape.pad(quad, 0);
  return quad;
}

/** Clears the mark of each stray that none of the frusta keeps. */
export function retestStrays(strays: Strays, store: Store, frusta: readonly ArrayLike<number>[]): void {
  const { shape } = store.layout;
  const keeps = (planes: ArrayLike<number>): boolean => shape.isVisible(quad, 0, preparePlanes(planes, ZERO, prepared));
  strays.forEach((stray, id) => {
    if (!store.isMarked(id)) return;
    storeFromZero(shape, stray);
    if (!frusta.some(keeps)) store.unmark(id);
  });
}

/** Measures the strays among the first `count` results again, with a lens whose origin is zero. */
export function remeasureStrays(strays: Strays, shape: Shape, lens: Lens, result: ScreenResult, count: number): void {
  for (let i = 0; i < count; i++) {
    const stray = strays.get(result.ids[i]);
    if (stray) measureItem(shape, storeFromZero(shape, stray), 0, lens, result, i);
  }
}
