import type { OcclusionBuffer } from '../occlusion/index.js';
import { BoxTest } from './BoxTest.js';
import type { CulledPass } from './CulledPass.js';
import type { DrawRecord } from './DrawRecord.js';
import { type InstanceList, InstanceTest } from './InstanceTest.js';
import { REVEALS } from './Judgement.js';
import { Margins } from './Margins.js';
import { Trait } from './Trait.js';
import { type Findings, ViewMemories, type ViewMemory } from './ViewMemory.js';

export interface CullOptions {
  /** Whether occluders are chosen from among all opaque meshes. */
  choosesOccluders: boolean;
  hasUserOccluders: boolean;
  minPixels: number;
  backOff: boolean;
  /** Whether shadow casters are culled. That needs the records of every pass. */
  shadows?: boolean;
}

/** Reads the objects of a pass. It is called only if there is something to test. */
export type ReadRecords = () => {
  records: readonly DrawRecord[];
  /** The user's occluders that are in no scene. */
  standIns: readonly DrawRecord[];
};

/** What the tests find of a box. Each holds if it does for any eye. */
const Seen = { InFrustum: 1, LargeEnough: 2, Unhidden: 4 } as const;

export const NO_OCCLUSION_OPTION = 'The option occlusion is not set. Pass { occlusion: true } to the SceneCuller.';
export const BACKING_OFF =
  'Occlusion is backing off for a few frames, as it hid too little to repay its cost. Pass { backOff: false } to keep it on.';
export const MAKING_OCCLUDERS = 'The occluders are still being made, a little in each frame. Render a few more frames.';
export const NO_OCCLUDERS =
  'Nothing in view may hide, or is large enough to. List your walls in occluders, or add simple stand-ins there.';

/** Of the objects whose spheres are in a camera's frustum, finds those that cannot be seen. */
export class PassCuller {
  readonly #options: CullOptions;
  readonly #memories = new ViewMemories();
  readonly #boxes = new BoxTest();
  readonly #instances = new InstanceTest();

  constructor(options: CullOptions) {
    this.#options = options;
  }

  /** Sets the fates of a pass. Call `endPass` when it has been drawn. */
  cullPass(pass: CulledPass, read: ReadRecords): void {
    const memory = this.#memories.take(pass.view);
    memory.openPass = pass;
    memory.backoff.noteObjectsInView(pass.stats.kept);
    pass.whyNoOcclusion = this.#whyNoOcclusion(memory);
    const occludes = !pass.whyNoOcclusion;
    const { minPixels, shadows } = this.#options;
    if (pass.view.eyes.length === 0 || (!occludes && minPixels === 0 && !shadows)) return;

    const { records, standIns } = read();
    pass.setRecords(records);
    const all = standIns.length > 0 ? [...records, ...standIns] : records;
    const recalled = occludes ? memory.recall(all) : undefined;
    pass.isReused = !!recalled;
    this.#apply(pass, memory, recalled ?? this.#test(pass, memory, all));
  }

  /** The instances of a record that the buffers of an open pass do not hide. */
  unhiddenInstances(pass: CulledPass, record: DrawRecord, list: InstanceList): Uint32Array {
    const { view, buffers, margins } = pass;
    const { boxes } = this.#instances;
    const { length } = list.ids;
    const kept = this.#instances.filter(
      list,
      view.eyes,
      (eye, index) => boxes.unhidden(eye, buffers[index]),
      (box) => (margins as Margins).of(record, box),
    );
    pass.hiddenTriangles += record.triangles * (length - kept.length);
    pass.stats.occludedInstances += length - kept.length;
    return kept;
  }

  /** Instances are tested as they are drawn, so only now is it known whether occlusion paid. */
  endPass(pass: CulledPass): void {
    const memory = this.#memories.all.find(({ openPass }) => openPass === pass);
    if (!memory) return;
    memory.openPass = undefined;
    if (memory.backoff.isResting) memory.backoff.noteRest();
    else if (this.#options.backOff && pass.tested.draws > 0) memory.noteTry(pass);
  }

  /** Counts a pass that was not culled at all towards the rest of its camera. Returns whether that rest goes on. */
  skipPass(camera: object): boolean {
    const backoff = this.#memories.all.find(({ view }) => view.camera === camera)?.backoff;
    backoff?.noteRest();
    return backoff?.isResting === true;
  }

  /** Has the next pass of each camera work all out anew. */
  forget(): void {
    for (const memory of this.#memories.all) memory.forget();
  }

  dispose(): void {
    for (const memory of this.#memories.all) memory.dispose();
    this.#boxes.dispose();
    this.#instances.boxes.dispose();
  }

  #whyNoOcclusion({ view, backoff }: ViewMemory): string | undefined {
    if (!this.#options.choosesOccluders && !this.#options.hasUserOccluders) return NO_OCCLUSION_OPTION;
    return view.whyNoOcclusion ?? (backoff.isResting ? BACKING_OFF : undefined);
  }

  /** @param all The pass's records, then the stand-ins. */
  #test(pass: CulledPass, memory: ViewMemory, all: readonly DrawRecord[]): Findings {
    const { view, records } = pass;
    const { minPixels, choosesOccluders } = this.#options;
    const boxes = this.#boxes;
    const margins = new Margins(view);
    const opaque: number[] = [];
    for (let place = 0; place < all.length; place++) {
      const record = all[place];
      const mayHide = record.judgement.traits & Trait.Opaque && (choosesOccluders || record.isUserOccluder);
      if (mayHide && margins.allowFor(record)) opaque.push(place);
    }

    boxes.resize(records.length);
    for (let place = 0; place < records.length; place++) {
      const record = records[place];
      if (record.hasBox) boxes.put(place, record.box, margins.of(record, record.box));
      else boxes.put(place);
    }
    const seen = Array<number>(records.length).fill(minPixels > 0 ? 0 : Seen.LargeEnough);
    for (const eye of view.eyes) {
      mark(seen, boxes.unhidden(eye), Seen.InFrustum);
      if (minPixels > 0) mark(seen, boxes.largeEnough(eye, minPixels), Seen.LargeEnough);
    }

    const findings = { seen, margins, whyNoOcclusion: pass.whyNoOcclusion };
    if (findings.whyNoOcclusion) return findings;
    const occluders: DrawRecord[] = [];
    for (const place of opaque) {
      if (place >= seen.length || fateOf(all[place], seen[place] | Seen.Unhidden) === 'kept')
        occluders.push(all[place]);
    }
    memory.forget();
    findings.whyNoOcclusion = this.#testOcclusion(pass, memory, occluders, findings);
    if (view.eyes.every((_, index) => memory.occlusionFor(index).isSettled)) memory.remember(all, findings);
    return findings;
  }

  /** Marks the boxes that may be seen. Returns a reason if it could not tell. */
  #testOcclusion(
    { view, records }: CulledPass,
    memory: ViewMemory,
    occluders: DrawRecord[],
    findings: Findings,
  ): string | undefined {
    const revealing: number[] = [];
    for (let place = 0; place < records.length; place++)
      if (records[place].judgement.traits & REVEALS) revealing.push(place);
    const everywhere = revealing.map((place) => records[place]).find(revealsEverywhere)?.judgement;
    if (everywhere)
      return `Something in view can show what is behind any occluder. ${everywhere.why(everywhere.traits & REVEALS)}`;
    if (occluders.length === 0) return NO_OCCLUDERS;

    const input = { records, boxes: this.#boxes, occluders, isTooSmall: this.#sizeTestFor(view) };
    let drawn = 0;
    for (const [index, eye] of view.eyes.entries()) {
      const occlusion = memory.occlusionFor(index);
      let unhidden = occlusion.run(eye, input);
      const buffer = occlusion.buffer as OcclusionBuffer;
      // A mask that is hidden itself keeps no occluder out.
      const harmful = revealing.filter(
        (place) =>
          (records[place].judgement.traits & (Trait.Revealing | Trait.Hideable)) !== Trait.Hideable ||
          unhidden.includes(place),
      );
      for (const place of harmful) reveal(buffer, records[place], findings.margins);
      if (harmful.length > 0) unhidden = this.#boxes.unhidden(eye, buffer);
      mark(findings.seen, unhidden, Seen.Unhidden);
      drawn += buffer.stats.occluders;
    }
    if (drawn > 0) return undefined;
    return memory.occlusionFor(0).isSettled ? NO_OCCLUDERS : MAKING_OCCLUDERS;
  }

  #sizeTestFor({ eyes }: CulledPass['view']): (box: ArrayLike<number>) => boolean {
    const { minPixels } = this.#options;
    const { boxes } = this.#instances;
    return (box) => {
      if (minPixels === 0) return false;
      boxes.resize(1);
      boxes.put(0, box);
      // Instances are measured in the space of their mesh, where their boxes may be smaller.
      return eyes.every((eye) => boxes.largeEnough(eye, 2 * minPixels).length === 0);
    };
  }

  #apply(pass: CulledPass, memory: ViewMemory, { seen, margins, whyNoOcclusion }: Findings): void {
    const { records, stats, tested } = pass;
    const wasTried = !pass.whyNoOcclusion;
    const untested = whyNoOcclusion ? Seen.Unhidden : 0;
    for (let place = 0; place < records.length; place++) {
      const fate = fateOf(records[place], seen[place] | untested);
      if (fate !== 'kept') pass.setFate(place, fate);
      if (!wasTried || (fate !== 'kept' && fate !== 'occluded')) continue;
      tested.draws++;
    }
    pass.whyNoOcclusion = whyNoOcclusion;
    pass.margins = margins;
    if (whyNoOcclusion) return;
    pass.buffers = pass.view.eyes.map((_, index) => memory.occlusionFor(index).buffer as OcclusionBuffer);
    for (const buffer of pass.buffers) {
      stats.occluders += buffer.stats.occluders;
      stats.occluderTriangles += buffer.stats.triangles;
    }
  }
}

function fateOf({ hasBox, isMesh, judgement: { traits } }: DrawRecord, seen: number): CulledPass['fates'][number] {
  if (!hasBox || !(traits & Trait.InPlace)) return 'kept';
  if (!(seen & Seen.InFrustum)) return 'outsideFrustum';
  if (!(seen & Seen.LargeEnough) && isMesh) return 'tooSmall';
  return !(seen & Seen.Unhidden) && traits & Trait.Hideable ? 'occluded' : 'kept';
}

function mark(seen: number[], places: Uint32Array, bit: number): void {
  for (let i = 0; i < places.length; i++) seen[places[i]] |= bit;
}

/** Any other can show what is behind an occluder only where its own box is on screen. */
const revealsEverywhere = ({ hasBox, judgement: { traits } }: DrawRecord): boolean =>
  !hasBox || !(traits & Trait.InPlace) || (traits & Trait.ReadsPicture) !== 0;

function reveal(buffer: OcclusionBuffer, record: DrawRecord, margins: Margins): void {
  const { box } = record;
  const margin = margins.of(record, box);
  buffer.reveal(
    box.slice(0, 3).map((min) => min - margin),
    box.slice(3).map((max) => max + margin),
  );
}
