// After Bittner, Mattausch, Silvennoinen and Wimmer, "Shadow Caster Culling for Efficient Shadow Mapping" (2011).
import { sweptBoxSpan } from '../f64.js';
import type { OcclusionBuffer } from '../occlusion/index.js';
import type { CulledPass } from './CulledPass.js';
import type { DrawRecord } from './DrawRecord.js';
import { ROUNDING } from './Margins.js';
import { Trait } from './Trait.js';

/** How far from a caster's exact shadow a surface can still be darkened by it. */
export interface ShadowLight {
  /** The direction towards the light, of length 1, and 0. Or its position and 1. */
  readonly source: readonly number[];
  /** To the side, by the filter and the size of a texel: a length along each axis, or from a position one share of the distance. */
  readonly blur: readonly number[];
  /** Any way, as a surface reads the map at a point off itself. */
  readonly normalBias: number;
  /** Towards the light: a length, or from a position a share of the caster's distances. It may be infinite. */
  lead(nearest: number, farthest: number): number;
}

/** Stands in for the distance to a receiver that has no box. */
const FAR_AWAY = 1e9;
/** A sweep is halved at most this often. */
const MOST_CUTS = 6;

const [min, max, pieceMin, pieceMax] = [0, 0, 0, 0].map(() => new Float64Array(3));
const piece = /* @__PURE__ */ new Float64Array(6);
/** The first and the last share of a sweep that may be seen. */
const part = /* @__PURE__ */ new Float64Array(2);
const span = /* @__PURE__ */ new Float64Array(2);

/** Shadow coordinates are made from positions in the world, in 32 bits. */
const reachOf = (box: ArrayLike<number>): number => Math.max(-box[0], -box[1], -box[2], box[3], box[4], box[5]);

const emptyBox = (): number[] => [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
const EVERYWHERE = /* @__PURE__ */ emptyBox().map((bound) => -bound);

function include(all: number[], box: ArrayLike<number>, margin: number): void {
  for (let axis = 0; axis < 3; axis++) {
    all[axis] = Math.min(all[axis], box[axis] - margin);
    all[axis + 3] = Math.max(all[axis + 3], box[axis + 3] + margin);
  }
}

const planesOf = ([x0, y0, z0, x1, y1, z1]: number[]): number[] =>
  [
    [1, 0, 0, -x0],
    [-1, 0, 0, x1],
    [0, 1, 0, -y0],
    [0, -1, 0, y1],
    [0, 0, 1, -z0],
    [0, 0, -1, z1],
  ].flat();

const widen = (planes: readonly number[], by: number): number[] => planes.map((x, i) => (i % 4 === 3 ? x + by : x));

/** Where the surfaces that read shadow maps are, in one pass. */
export class Receivers {
  /** Around all of them. */
  readonly box = emptyBox();
  /** Around those that show even behind an occluder. */
  readonly unhideable = emptyBox();
  /** Set if one of them may read any texel, so that every caster is needed. */
  whyEveryCaster: string | undefined = undefined;

  constructor(readonly pass: CulledPass) {
    for (let place = 0; place < pass.records.length; place++) {
      if (pass.fates[place] !== 'kept') continue;
      const [record, judgement] = [pass.records[place], pass.judgements[place]];
      if (!(judgement.traits & Trait.Shadowed)) continue;
      const lacking = ~judgement.traits & (Trait.StockVertices | Trait.PlainShadows);
      if (lacking)
        this.whyEveryCaster ??= `Every caster is drawn, for an object that receives shadows. ${judgement.why(lacking)}`;
      const box = record.hasBox && judgement.traits & Trait.InPlace ? record.box : EVERYWHERE;
      const margin = box === EVERYWHERE ? 0 : (pass.margins?.of(record, box) ?? 0);
      include(this.box, box, margin);
      if (!(judgement.traits & Trait.DepthTested) || record.overhang?.depthSteps) include(this.unhideable, box, margin);
    }
  }

  get isEmpty(): boolean {
    return this.box[0] > this.box[3];
  }
}

/** Tells whether a caster's shadow can fall on anything that a pass shows. */
export class ShadowTest {
  /** How many shadows reached a receiver's box within a frustum, and were hidden there. */
  hiddenByOccluders = 0;
  readonly #light: ShadowLight;
  readonly #receivers: Receivers;
  readonly #buffers: readonly OcclusionBuffer[];
  readonly #aroundAll: number[];
  readonly #aroundUnhideable: number[] | undefined;
  readonly #frusta: number[][];
  /** The length of the sweep that is being tested, which starts from `min` and `max`. */
  #reach = 0;

  /** @param buffers One for each eye, or none to test against the frustum alone. */
  constructor(light: ShadowLight, receivers: Receivers, buffers: readonly OcclusionBuffer[]) {
    const { box, unhideable, pass } = receivers;
    this.#light = light;
    this.#receivers = receivers;
    this.#buffers = buffers;
    this.#aroundAll = widen(planesOf(box), light.normalBias);
    this.#aroundUnhideable = unhideable[0] > unhideable[3] ? undefined : widen(planesOf(unhideable), light.normalBias);
    this.#frusta = pass.view.eyes.map(({ planes }) => widen(planes, light.normalBias));
  }

  /** @param box The record's, or that of one of its instances. */
  maySeeShadowOf(record: DrawRecord, box: ArrayLike<number>): boolean {
    if (this.#receivers.isEmpty) return false;
    if (!this.#beginSweep(box, ROUNDING * (record.reach + reachOf(box)))) return true;
    let isInView = false;
    for (let eye = 0; eye < this.#frusta.length; eye++) {
      part[0] = 0;
      part[1] = 1;
      if (!this.#narrow(this.#frusta[eye]) || !this.#narrow(this.#aroundAll)) continue;
      isInView = true;
      if (!this.#buffers[eye] || this.#isUnhidden(this.#buffers[eye], record, part[0], part[1], 0)) return true;
      if (this.#aroundUnhideable && this.#narrow(this.#aroundUnhideable)) return true;
    }
    if (isInView) this.hiddenByOccluders++;
    return false;
  }

  /** Narrows `part` to where the sweep is within some planes. Returns whether any of it is left. */
  #narrow(planes: number[]): boolean {
    sweptBoxSpan(min, max, this.#light.source, this.#reach, planes, span);
    part[0] = Math.max(part[0], span[0]);
    part[1] = Math.min(part[1], span[1]);
    return part[0] <= part[1];
  }

  /** Sets the box that the sweep starts from, and a reach that passes every receiver. Returns false if there is none. */
  #beginSweep(box: ArrayLike<number>, padding: number): boolean {
    const { source, blur, normalBias } = this.#light;
    const all = this.#receivers.box;
    if (source[3] === 0) {
      // The sweep need run only while it is within the receivers' box, along any one axis.
      let before = Math.min(this.#light.lead(0, 0), FAR_AWAY);
      let after = FAR_AWAY;
      for (let k = 0; k < 3; k++) {
        const slack = blur[k] + padding + normalBias;
        const rate = Math.abs(source[k]) || 1 / FAR_AWAY;
        const down = Math.max(box[k + 3] + slack - all[k], 0) / rate;
        const up = Math.max(all[k + 3] + slack - box[k], 0) / rate;
        before = Math.min(before, source[k] > 0 ? up : down);
        after = Math.min(after, source[k] > 0 ? down : up);
      }
      for (let k = 0; k < 3; k++) {
        min[k] = box[k] - blur[k] - padding + before * source[k];
        max[k] = box[k + 3] + blur[k] + padding + before * source[k];
      }
      this.#reach = before + after;
      return Number.isFinite(min[0] + min[1] + min[2] + max[0] + max[1] + max[2] + after);
    }
    let nearest = 0;
    let squared = 0;
    let toReceivers = normalBias;
    for (let k = 0; k < 3; k++) {
      nearest = Math.max(nearest, box[k] - source[k], source[k] - box[k + 3]);
      squared += Math.max(source[k] - box[k], box[k + 3] - source[k]) ** 2;
      toReceivers += Math.max(source[k] - all[k], all[k + 3] - source[k]);
    }
    const farthest = Math.sqrt(squared);
    const growth = blur[0] * farthest + padding;
    const scale = Math.max(1 - this.#light.lead(nearest, farthest), 1 / FAR_AWAY);
    for (let k = 0; k < 3; k++) {
      min[k] = source[k] + scale * (box[k] - growth - source[k]);
      max[k] = source[k] + scale * (box[k + 3] + growth - source[k]);
    }
    this.#reach = Math.min(toReceivers, FAR_AWAY) / (scale * (nearest - growth));
    // A box around the light shades in every direction.
    return nearest > growth;
  }

  /** The box around a long, slanting sweep is mostly empty, so one that shows is tried again in halves. */
  #isUnhidden(buffer: OcclusionBuffer, record: DrawRecord, from: number, to: number, cuts: number): boolean {
    const { source, normalBias } = this.#light;
    const start = from * this.#reach;
    const end = to * this.#reach;
    let travel = 0;
    let size = 0;
    for (let k = 0; k < 3; k++) {
      const minRate = min[k] * source[3] - source[k];
      const maxRate = max[k] * source[3] - source[k];
      piece[k] = min[k] + Math.min(start * minRate, end * minRate);
      piece[k + 3] = max[k] + Math.max(start * maxRate, end * maxRate);
      travel = Math.max(travel, (end - start) * Math.abs(minRate));
      size += (max[k] - min[k]) * (1 + start * source[3]);
    }
    const margin = normalBias + (this.#receivers.pass.margins?.of(record, piece) ?? 0);
    for (let k = 0; k < 3; k++) {
      pieceMin[k] = piece[k] - margin;
      pieceMax[k] = piece[k + 3] + margin;
    }
    if (!buffer.boxVisible(pieceMin, pieceMax)) return false;
    if (cuts === MOST_CUTS || 8 * travel < size) return true;
    const middle = (from + to) / 2;
    return (
      this.#isUnhidden(buffer, record, from, middle, cuts + 1) || this.#isUnhidden(buffer, record, middle, to, cuts + 1)
    );
  }
}
