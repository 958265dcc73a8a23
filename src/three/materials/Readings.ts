import type { Material } from 'three';
import type { Drawable } from './kind.js';
import type { Doubt, Verdict } from './Verdict.js';

/** What is known of the program that a material has for one kind of object, in one kind of pass. */
export class Reading {
  /** The material's `version` when the program was read. */
  version = -1;
  /** Those of every program that has been seen at that version. There are none until one has been. */
  doubts: Doubt[] | undefined = undefined;
  /** The last pass that asked, and the answer that it got. */
  pass: object | undefined = undefined;
  verdict: Verdict | undefined = undefined;

  constructor(
    readonly kind: number,
    readonly context: string,
  ) {}

  restart(version: number): void {
    this.version = version;
    this.doubts = this.verdict = undefined;
  }

  add(doubts: readonly Doubt[]): void {
    this.verdict = undefined;
    this.doubts = [...new Set([...(this.doubts ?? []), ...doubts])];
  }
}

/** Settings that keep changing must not fill the memory. */
const MOST_READINGS = 64;

export class Readings {
  readonly #byMaterial = new WeakMap<object, Reading[]>();

  /** Makes it if there is none. */
  of(material: object, kind: number, context: string): Reading {
    let readings = this.#byMaterial.get(material);
    if (!readings) {
      readings = [];
      this.#byMaterial.set(material, readings);
    }
    for (const reading of readings) if (reading.kind === kind && reading.context === context) return reading;
    if (readings.unshift(new Reading(kind, context)) > MOST_READINGS) readings.pop();
    return readings[0];
  }
}

/** Reads a renderer's programs for one pass. */
export interface PassReader {
  /** Passes that have the same one get the same programs from a material. */
  readonly context: string;
  /**
   * Brings the reading up to date, and gives the doubts about the program.
   * @param own The object's material.
   * @param drawn That, or the one that overrides it.
   */
  read(reading: Reading, object: Drawable, own: Material, drawn: Material): readonly Doubt[];
}
