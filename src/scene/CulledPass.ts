import type { OcclusionBuffer } from '../occlusion/index.js';
import type { DrawRecord } from './DrawRecord.js';
import type { Judgement } from './Judgement.js';
import type { Margins } from './Margins.js';
import { emptyStats } from './stats.js';
import type { View } from './View.js';

/** What became of an object in a pass. */
export type Fate = 'kept' | 'outsideFrustum' | 'tooSmall' | 'occluded';

/** All that was decided for one pass. It stays until the next frame, to be explained. */
export class CulledPass {
  readonly stats = emptyStats();
  /** Of the objects in the frustum. There are none if there was nothing more to test. */
  records: readonly DrawRecord[] = [];
  /** At the same places. A record's own judgement changes from pass to pass. */
  judgements: readonly Judgement[] = [];
  fates: Fate[] = [];
  /** Set if occlusion hid nothing because it was off, or had nothing to hide with. */
  whyNoOcclusion: string | undefined = undefined;
  /** One for each eye, if occlusion ran. They are filled anew by the next pass from the same camera. */
  buffers: readonly OcclusionBuffer[] = [];
  margins: Margins | undefined = undefined;
  /** Whether its verdicts are those of an earlier pass, which saw the same. */
  isReused = false;
  /** What occlusion was asked about. */
  readonly tested = { draws: 0 };
  hiddenTriangles = 0;
  /** How many draws its buffers saved in shadow maps. */
  hiddenCasters = 0;

  /**
   * @param objects How many the scene has.
   * @param inFrustum How many of them the pass starts with.
   */
  constructor(
    readonly view: View,
    objects: number,
    inFrustum: number,
  ) {
    this.stats.objects = objects;
    this.stats.outsideFrustum = objects - inFrustum;
    this.stats.kept = inFrustum;
  }

  /** Takes the records of the objects in the frustum. All are kept so far. */
  setRecords(records: readonly DrawRecord[]): void {
    this.records = records;
    this.judgements = records.map(({ judgement }) => judgement);
    this.fates = records.map(() => 'kept');
  }

  setFate(place: number, fate: Fate): void {
    const { stats, fates } = this;
    this.#count(place, -1);
    fates[place] = fate;
    this.#count(place, 1);
    stats.kept = stats.objects - stats.outsideFrustum - stats.tooSmall - stats.occluded;
  }

  /** Makes it a pass in which occlusion was off. */
  takeBackOcclusion(reason: string | undefined): void {
    for (const [place, fate] of this.fates.entries()) if (fate === 'occluded') this.setFate(place, 'kept');
    this.stats.occluders = this.stats.occluderTriangles = 0;
    this.buffers = [];
    this.whyNoOcclusion = reason;
  }

  #count(place: number, change: number): void {
    const fate = this.fates[place];
    if (fate === 'outsideFrustum') this.stats.outsideFrustum += change;
    else if (fate === 'tooSmall') this.stats.tooSmall += change;
    else if (fate === 'occluded') {
      this.stats.occluded += change;
      this.hiddenTriangles += change * this.records[place].triangles;
    }
  }
}
