import { boxInFrustumPVertex } from '../generated/f64.js';
import type { Camera } from './Camera.js';
import { Footprint, STAGED_ITEMS } from './layout.js';
import { indexInQuads, type Raster } from './Raster.js';

/** Where the near plane starts among a frustum's planes. */
const NEAR_PLANE = 16;
/** Bounds that reach farther than this from the eye are left out, so that nothing computed from them overflows. */
const FARTHEST = 1e15;

/** The parts of occluders that one call may draw: those in the frustum, in an order that can be sorted. */
export class Shortlist {
  count = 0;
  /** The bounds to `add`, relative to the camera's origin. */
  readonly low = new Float64Array(3);
  readonly high = new Float64Array(3);
  /** For each entry: its bounds, and the indices of its occluder and its part. */
  private bounds = new Float32Array(0);
  private names = new Int32Array(0);
  /** For each place in the order, the key to sort by. Its low 32 bits are replaced by the index of the entry. */
  private keys = new Float64Array(0);
  private entries = new Int32Array(0);

  constructor(
    private readonly camera: Camera,
    private readonly raster: Raster,
  ) {}

  get byteLength(): number {
    return this.bounds.byteLength + this.names.byteLength + this.keys.byteLength;
  }

  reachesFrustum(): boolean {
    return boxInFrustumPVertex(this.low, this.high, this.camera.planes);
  }

  /** Lists `low` and `high`, if they are the bounds of something and reach into the frustum. */
  add(occluder: number, part: number): void {
    const { low, high } = this;
    if (!this.reachesFrustum()) return;
    for (let axis = 0; axis < 3; axis++) {
      if (!(-FARTHEST < low[axis] && low[axis] <= high[axis] && high[axis] < FARTHEST)) return;
    }
    if (this.count === this.keys.length) this.grow();
    const entry = this.count++;
    for (let axis = 0; axis < 3; axis++) {
      this.bounds[6 * entry + axis] = low[axis];
      this.bounds[6 * entry + axis + 3] = high[axis];
    }
    this.names[2 * entry] = occluder;
    this.names[2 * entry + 1] = part;
    this.entries[2 * entry] = entry;
  }

  occluderAt(place: number): number {
    return this.names[2 * this.entries[2 * place]];
  }

  partAt(place: number): number {
    return this.names[2 * this.entries[2 * place] + 1];
  }

  /** Finds the footprints of the places from `first` on, as many of them before `end` as can be staged. */
  project(first: number, end: number): void {
    const { items } = this.raster;
    const count = Math.min(end - first, STAGED_ITEMS);
    for (let item = 0; item < count; item++) {
      const from = 6 * this.entries[2 * (first + item)];
      const to = indexInQuads(item, 6);
      for (let i = 0; i < 6; i++) items[to + 4 * i] = this.bounds[from + i];
    }
    this.camera.measureFrom(this.camera.origin, this.raster);
    this.raster.kernels.project(6, count);
  }

  /** The pixels that a projected item touches, or 0 if it is too narrow to cover one. */
  areaOf(item: number): number {
    const { footprintPixels: pixels, footprintDepths, width, height } = this.raster;
    const at = indexInQuads(item, Footprint.Words);
    if (footprintDepths[at + Footprint.Depth] > 1) return width * height;
    const across = pixels[at + Footprint.Right] - pixels[at + Footprint.Left] + 1;
    const up = pixels[at + Footprint.Top] - pixels[at + Footprint.Bottom] + 1;
    return across < Math.min(width, 2) || up < Math.min(height, 2) ? 0 : across * up;
  }

  /** Whether a projected item would be visible at a share of its depth. */
  isVisible(item: number, depthShare: number): boolean {
    const { footprintDepths, kernels } = this.raster;
    const at = indexInQuads(item, Footprint.Words) + Footprint.Depth;
    if (footprintDepths[at] < 1) footprintDepths[at] *= depthShare;
    return kernels.isVisible(item) === 1;
  }

  /** Sorts the places from `first` up to `end` by how far past the near plane their bounds begin. */
  sortNearFirst(first: number, end: number): void {
    const { bounds, entries, keys } = this;
    const { planes } = this.camera;
    for (let place = first; place < end; place++) {
      const entry = entries[2 * place];
      let distance = 0;
      for (let axis = 0; axis < 3; axis++) {
        distance += planes[NEAR_PLANE + axis] * bounds[6 * entry + axis + (planes[NEAR_PLANE + axis] < 0 ? 3 : 0)];
      }
      keys[place] = distance;
      entries[2 * place] = entry;
    }
    this.sort(first, end);
  }

  /** Sorts all places by their area on screen over their cost, greatest first. */
  sortByWorth(costAt: (place: number) => number): void {
    const { entries, keys, count } = this;
    for (let place = 0; place < count; place++) {
      if (place % STAGED_ITEMS === 0) this.project(place, count);
      const entry = entries[2 * place];
      keys[place] = -this.areaOf(place % STAGED_ITEMS) / costAt(place);
      entries[2 * place] = entry;
    }
    this.sort(0, count);
  }

  /** Shell's sort. The built-in one would need a new view for each range. */
  private sort(first: number, end: number): void {
    const { keys } = this;
    let gap = 1;
    while (4 * gap < end - first) gap = 3 * gap + 1;
    for (; gap > 0; gap = (gap / 3) | 0) {
      for (let next = first + gap; next < end; next++) {
        const key = keys[next];
        let place = next;
        for (; place - gap >= first && keys[place - gap] > key; place -= gap) keys[place] = keys[place - gap];
        keys[place] = key;
      }
    }
  }

  private grow(): void {
    const { bounds, names, keys } = this;
    const room = 2 * this.count + 64;
    this.bounds = new Float32Array(6 * room);
    this.names = new Int32Array(2 * room);
    this.keys = new Float64Array(room);
    this.entries = new Int32Array(this.keys.buffer);
    this.bounds.set(bounds);
    this.names.set(names);
    this.entries.set(new Int32Array(keys.buffer));
  }
}
