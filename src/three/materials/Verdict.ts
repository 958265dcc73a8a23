import { Trait } from '../../scene/Trait.js';

/** One reason why a material is not like a plain opaque one. */
export interface Doubt {
  /** The traits that it takes away from such a material, or adds to it. */
  readonly flips: number;
  /** Names what to change. */
  readonly reason: string;
  /** Whether listing the object in `occludees` answers it. */
  readonly mayBeVouchedFor?: boolean;
}

export const NOT_HIDEABLE = Trait.Hideable | Trait.Opaque;
export const MOVES = Trait.InPlace | Trait.StockVertices | NOT_HIDEABLE;
export const UNTESTED = Trait.DepthTested | NOT_HIDEABLE;
const VOUCHABLE = Trait.InPlace | Trait.StockVertices | Trait.Hideable | Trait.DepthTested | Trait.PlainShadows;
const PLAIN = MOVES | UNTESTED | Trait.Unnumbered | Trait.PlainShadows;

/** A doubt about code that cannot be followed, which the user may know to be harmless. */
export function unknownCode(flips: number, cause: string): Doubt {
  const reason = `${cause}. If it stays within its bounds and keeps their depth, list the object in occludees.`;
  return { flips, reason, mayBeVouchedFor: true };
}

export const NOT_COMPILED = unknownCode(PLAIN, 'Its shader will be judged once three.js has drawn with it');
export const SHADOWED: Doubt = { flips: Trait.Shadowed, reason: 'It is lit.' };
export const DISCARDS: Doubt = {
  flips: Trait.Opaque,
  reason: 'Its fragment shader can discard. If nothing shows through it, list the object in occluders.',
};
export const WRITES_DEPTH = unknownCode(UNTESTED, 'Its fragment shader sets its own depth');
export const READS_INDEX: Doubt = {
  flips: Trait.Unnumbered,
  reason:
    "Its shader reads an instance's index, which culling changes. Use an InstancedBufferAttribute on the geometry.",
};
export const CUSTOM_SHADOWS: Doubt = {
  flips: Trait.PlainShadows,
  reason: 'Its shader reads shadow maps in a way of its own. Use shadow.radius to soften shadows.',
};

/** What may be done with the objects that are drawn with some material. */
export class Verdict {
  /** Bits of `Trait`. */
  readonly traits: number;
  /** The same, for an object that the user lists in `occludees`. */
  readonly vouched: number;

  constructor(readonly doubts: readonly Doubt[]) {
    let [flips, vouchedFlips] = [0, 0];
    for (const doubt of doubts) {
      flips |= doubt.flips;
      vouchedFlips |= doubt.mayBeVouchedFor ? doubt.flips & ~VOUCHABLE : doubt.flips;
    }
    this.traits = PLAIN ^ flips;
    this.vouched = PLAIN ^ vouchedFlips;
  }

  /** Why it differs from a plain opaque material in any of these traits. It is empty if it does not. */
  why(traits: number): string {
    return this.doubts.find(({ flips }) => flips & traits)?.reason ?? '';
  }
}
