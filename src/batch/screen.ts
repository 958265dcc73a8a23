import { lengthOf, requireLength } from './checks.js';

/** The camera that measures the survivors of `cullToScreen`. It need not be the one whose planes cull. */
export interface ScreenView {
  /** From the items' space to view space: 16 numbers, column-major. */
  view: ArrayLike<number>;
  /** Perspective or orthographic, with any depth range. */
  projection: ArrayLike<number>;
  /** Distance to the near plane. An orthographic camera ignores it. */
  znear: number;
  /** Width and height in pixels. */
  viewport: ArrayLike<number>;
  /** An item is dropped if both sides of its rect are shorter than this. By default none is. */
  minPixels?: number;
  /** Up to 8 sizes in pixels, largest first. An item's level is how many of them it is smaller than. */
  lodPixels?: ArrayLike<number>;
}

/** One entry in each array for every survivor, valid until the next cull on the same object. */
export interface ScreenResult {
  ids: Uint32Array;
  /** minU, minV, maxU, maxV. The whole screen for an item that is unbounded or reaches nearer than znear. */
  rects: Float32Array;
  /** The rect's longer side in pixels. Infinity for such an item. */
  sizes: Float32Array;
  /** 0 is the finest level of detail. */
  levels: Uint8Array;
}

const MOST_THRESHOLDS = 8;
/** The level that ck_rectDetail gives an item too small to draw. */
const DROPPED = 255;
/** Behind every sphere that ck_storedSphereRect gives a rect. */
const NO_NEAR_PLANE = -1e12;

const shiftedView = /* @__PURE__ */ new Float64Array(16);

/** A ScreenView in 32 bits, laid out as assembly/screen.ts reads it. */
export class Lens {
  readonly floats = new Float32Array(44);
  readonly viewport = this.floats.subarray(0, 2);
  readonly minPixels = this.floats.subarray(2, 3);
  readonly znear = this.floats.subarray(3, 4);
  readonly thresholds = this.floats.subarray(4, 12);
  /** For boxes, the whole view-projection. */
  readonly view = this.floats.subarray(12, 28);
  readonly projection = this.floats.subarray(28, 44);

  /** @param origin The point that the items are measured from. */
  set(screen: ScreenView, noun: 'box' | 'sphere', origin: Float64Array): void {
    const { view, projection, znear, viewport, minPixels = 0, lodPixels } = screen;
    this.viewport.set(viewport);
    this.minPixels[0] = minPixels;
    this.znear[0] = isOrthographic(projection) ? NO_NEAR_PLANE : znear;
    this.thresholds.fill(0);
    if (lodPixels) this.thresholds.set(lodPixels);
    this.projection.set(projection);
    shiftedView.set(view);
    for (let i = 0; i < 12; i++) if (origin[i >> 2]) shiftedView[12 + (i & 3)] += view[i] * origin[i >> 2];
    if (noun === 'sphere') this.view.set(shiftedView);
    else multiply(projection, shiftedView, this.view);
  }
}

const isOrthographic = (projection: ArrayLike<number>): boolean => projection[11] === 0;

function multiply(a: ArrayLike<number>, b: ArrayLike<number>, product: Float32Array): void {
  for (let i = 0; i < 16; i++) {
    let sum = 0;
    for (let k = 0; k < 4; k++) sum += a[4 * k + (i & 3)] * b[(i & 12) + k];
    product[i] = sum;
  }
}

export function checkScreen(screen: ScreenView, owner: string): void {
  requireLength(screen?.view, 16, owner, 'cullToScreen: view');
  const { projection, znear, viewport, minPixels = 0, lodPixels = [] } = screen;
  requireLength(projection, 16, owner, 'cullToScreen: projection');
  requireLength(viewport, 2, owner, 'cullToScreen: viewport');
  const refuse = (problem: string): never => {
    throw new RangeError(`${owner}.cullToScreen: ${problem}.`);
  };
  if (!(znear > 0) && !isOrthographic(projection)) refuse(`znear must be a positive distance, but is ${znear}`);
  if (!(viewport[0] >= 0 && viewport[1] >= 0)) refuse(`viewport is ${viewport[0]} by ${viewport[1]} pixels`);
  if (!(minPixels >= 0)) refuse(`minPixels must be 0 or more, but is ${minPixels}`);
  if (lengthOf(lodPixels, owner, 'cullToScreen: lodPixels') > MOST_THRESHOLDS) {
    refuse(`lodPixels may have ${MOST_THRESHOLDS} sizes at most, but has ${lodPixels.length}`);
  }
  for (let i = 1; i < lodPixels.length; i++) {
    if (!(lodPixels[i] <= lodPixels[i - 1])) refuse('lodPixels must run from the largest size to the smallest');
  }
}

export function allocateScreenResult(length: number): ScreenResult {
  return {
    ids: new Uint32Array(length),
    rects: new Float32Array(4 * length),
    sizes: new Float32Array(length),
    levels: new Uint8Array(length),
  };
}

/** Closes the gaps that small items leave among the first `count` entries. Returns how many remain. */
export function dropSmall({ ids, rects, sizes, levels }: ScreenResult, count: number): number {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const level = levels[i];
    ids[kept] = ids[i];
    sizes[kept] = sizes[i];
    levels[kept] = level;
    for (let side = 0; side < 4; side++) rects[4 * kept + side] = rects[4 * i + side];
    // Arithmetic, as a branch here could not be predicted.
    kept += (level - DROPPED) >>> 31;
  }
  return kept;
}
