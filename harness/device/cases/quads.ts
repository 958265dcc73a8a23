import { PIXELS, quadPlaces } from '../../../codegen/backends/bounds/quads.js';
import type { NamedLeaf } from '../../../codegen/ir/leaves.js';
import type { Signature } from '../../../codegen/ir/types.js';
import type { Random } from '../../shared/random.js';
import type { Range } from './ranges.js';

/** The share of its range by which a varying may change from one pixel to the next: across a screen, and far away. */
const USUAL_STEP = 2 ** -9;
const STEEPEST_STEP = 2 ** -2;

export interface RangedLeaf extends NamedLeaf {
  index: number;
  range: Range;
}

/** 0 for the x of `gl_FragCoord`, 1 for its y, and -1 for any other leaf. */
export function pixelAxisOf({ name }: NamedLeaf): number {
  return ['gl_FragCoord.x', 'gl_FragCoord.y'].indexOf(name);
}

/** How a value changes along x and along y. Near an end of its range, it moves away from that end. */
function slopesAt(value: number, { min, max }: Range, step: number, random: Random): number[] {
  const most = step * (max - min);
  return [0, 1].map(() => random.between(value - 2 * most < min ? 0 : -most, value + 2 * most > max ? 0 : most));
}

/** Makes the inputs of a quad from those of one pixel. */
export class QuadMaker {
  private readonly places: number[][];

  /** @param varyings The leaves that are not uniforms. */
  constructor(
    pixel: Signature,
    private readonly varyings: RangedLeaf[],
  ) {
    this.places = quadPlaces(pixel).inputs;
  }

  /** Gives all four pixels the same. */
  copied<Item>(items: ArrayLike<Item>): Item[] {
    const quad: Item[] = [];
    for (const own of this.places) for (const [i, place] of own.entries()) quad[place] = items[i];
    return quad;
  }

  /** Each float changes linearly over the quad. Steep quads read the smaller levels of a texture. */
  spread(values: Float64Array, random: Random, isSteep: boolean): number[] {
    const quad = this.copied(values);
    const step = isSteep ? random.scale(USUAL_STEP, STEEPEST_STEP) : USUAL_STEP;
    for (const leaf of this.varyings.filter(({ scalar }) => scalar === 'float')) {
      const { index, range } = leaf;
      const axis = pixelAxisOf(leaf);
      const slopes = axis < 0 ? slopesAt(values[index], range, step, random) : [1 - axis, axis];
      const first = axis < 0 ? values[index] : 2 * Math.floor(values[index] / 2) + 0.5;
      for (const pixel of PIXELS) {
        quad[this.places[pixel][index]] = first + (pixel & 1) * slopes[0] + (pixel >> 1) * slopes[1];
      }
    }
    return quad;
  }
}
