import type { CulledPass } from './CulledPass.js';
import type { DrawRecord } from './DrawRecord.js';
import { REVEALS } from './Judgement.js';
import type { Margins } from './Margins.js';
import { OcclusionBackoff } from './OcclusionBackoff.js';
import { OcclusionPass } from './OcclusionPass.js';
import { Trait } from './Trait.js';
import { seeAlike, type View } from './View.js';

/** What the tests of one pass found, before the traits of each record are applied. */
export interface Findings {
  /** Bits of `Seen`, by place. */
  seen: number[];
  margins: Margins;
  whyNoOcclusion: string | undefined;
}

/** Enough for a cube camera, a few mirrors and a split screen. */
const MOST_VIEWS = 16;

/** What is kept from one pass of a camera to the next. It holds no record, so removed objects are collected. */
export class ViewMemory {
  backoff = new OcclusionBackoff();
  /** The pass under way. It tests instances against the buffers as it draws, so a nested pass needs others. */
  openPass: CulledPass | undefined;
  view: View;
  readonly #occlusion: OcclusionPass[] = [];
  #last: { view: View; revisions: number[]; traits: number[]; findings: Findings } | undefined;

  constructor(view: View) {
    this.view = view;
  }

  occlusionFor(eyeIndex: number): OcclusionPass {
    this.#occlusion[eyeIndex] ??= new OcclusionPass();
    return this.#occlusion[eyeIndex];
  }

  /** Tells the back-off of a pass that tried occlusion. It is not judged while an occluder is half made. */
  noteTry(pass: CulledPass): void {
    const runs = pass.isReused ? [] : this.#occlusion;
    const extraCost = runs.reduce((sum, run) => sum + run.extraCost, 0);
    if (!runs.some(({ isBuilding }) => isBuilding)) this.backoff.noteTry(pass, extraCost);
    for (const run of runs) [run.extraCost, run.isBuilding] = [0, false];
  }

  /** The last findings, if they hold for these records. */
  recall(records: readonly DrawRecord[]): Findings | undefined {
    const last = this.#last;
    if (last?.revisions.length !== records.length || !seeAlike(last.view, this.view)) return undefined;
    for (let i = 0; i < records.length; i++) {
      const { revision, judgement } = records[i];
      if (revision !== last.revisions[i]) return undefined;
      if (judgement.traits !== last.traits[i] && !this.#isHarmless(last.traits[i], judgement.traits)) return undefined;
    }
    return last.findings;
  }

  remember(records: readonly DrawRecord[], findings: Findings): void {
    const revisions = records.map(({ revision }) => revision);
    this.#last = { view: this.view, revisions, traits: records.map(({ judgement }) => judgement.traits), findings };
  }

  forget(): void {
    this.#last = undefined;
  }

  dispose(): void {
    for (const pass of this.#occlusion) pass.dispose();
  }

  /** An override material may make glass opaque. The few more occluders are not worth a second run. */
  #isHarmless(before: number, now: number): boolean {
    if (((before ^ now) & (REVEALS | Trait.Opaque | Trait.InPlace)) === 0) return true;
    const isNeeded = (before & Trait.Opaque) !== 0 || (now & REVEALS) !== 0;
    return !isNeeded && !!this.view.overrideMaterial && !this.#last?.findings.whyNoOcclusion;
  }
}

/** The memories of the views that were drawn last. */
export class ViewMemories {
  /** The latest first. */
  readonly all: ViewMemory[] = [];

  /** Finds or makes the memory for a view, and gives it that view. */
  take(view: View): ViewMemory {
    const { all } = this;
    const [width, height] = sizeOf(view);
    let index = all.findIndex(({ openPass, view: known }) => {
      const size = sizeOf(known);
      return !openPass && known.camera === view.camera && size[0] === width && size[1] === height;
    });
    if (index < 0 && all.length >= MOST_VIEWS && !all[all.length - 1].openPass) {
      // Its buffers serve again, for an app that makes a new camera each frame.
      index = all.length - 1;
      all[index].backoff = new OcclusionBackoff();
    }
    if (index !== 0) all.unshift(index < 0 ? new ViewMemory(view) : all.splice(index, 1)[0]);
    all[0].view = view;
    return all[0];
  }
}

const sizeOf = ({ eyes }: View): number[] => (eyes[0]?.screen.viewport as number[] | undefined) ?? [];
