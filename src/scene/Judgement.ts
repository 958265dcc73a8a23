import { Trait } from './Trait.js';

/** The traits that can let something show from behind an occluder. */
export const REVEALS = Trait.Masks | Trait.Revealing | Trait.ReadsPicture;

/** Which traits something has, and the reason for each that it lacks. */
export interface Judgement {
  /** Bits of `Trait`. */
  readonly traits: number;
  /** Set for what is not drawn anyway, such as a light or an object that is not visible. */
  readonly isUndrawn?: true;
  /** Why it lacks a trait that helps, or has one that harms. It names what to change. */
  why(trait: number): string;
}

export const undrawn = (reason: string): Judgement => ({ traits: 0, isUndrawn: true, why: () => reason });

export const NOT_READ = /* @__PURE__ */ undrawn('It has not been in view. Ask again between two renders.');

class Amended implements Judgement {
  constructor(
    readonly traits: number,
    private readonly base: Judgement,
    private readonly reason: string,
  ) {}

  why(trait: number): string {
    return (this.traits ^ this.base.traits) & trait ? this.reason : this.base.why(trait);
  }
}

/** The same judgement with other traits. The reason is given for those that differ. */
export function amend(base: Judgement, traits: number, reason: string): Judgement {
  return traits === base.traits ? base : new Amended(traits, base, reason);
}

export const without = (base: Judgement, lost: number, reason: string): Judgement =>
  amend(base, base.traits & ~lost, reason);
