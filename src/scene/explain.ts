// Puts what was decided into words. None of this runs until it is asked for.
import type { CulledPass, Fate } from './CulledPass.js';
import type { DrawRecord } from './DrawRecord.js';
import { type Judgement, REVEALS } from './Judgement.js';
import { Margins } from './Margins.js';
import { MOST_TRIANGLES } from './OcclusionPass.js';
import { Trait } from './Trait.js';

/** What became of one object in the last frame's main pass, and why. */
export interface Explanation {
  /** With `'kept'` it was left to three.js, which drew it if it is visible. */
  fate: Fate;
  /** Why it had that fate. If it could never be culled, this names what to change. */
  reason: string;
  /** Whether it is culled when it is behind an occluder. */
  mayBeHidden: boolean;
  /** Whether it can be an occluder. */
  mayHide: boolean;
  /** Why it cannot be one, and what to change. It is not set if it can. */
  whyNotHide?: string;
}

/** Each list of reasons in a pass's text has at most so many. */
const MOST_REASONS = 3;

const DROPPED = {
  outsideFrustum: "It is outside the camera's frustum.",
  tooSmall: 'Its box on screen is smaller than minPixels.',
  occluded: 'Its whole box is behind occluders.',
};
const IN_SIGHT = 'Some of its bounding box is not behind an occluder.';
const NEAR_MASK = `${IN_SIGHT} Or it is in line with a depth mask, which explain() names.`;
const HAS_INSTANCES = 'It has instances, which are tested one by one: see stats.occludedInstances.';
const TOO_LARGE = `It has over ${MOST_TRIANGLES} triangles, too many to make an occluder of unasked. List it in occluders, or split it.`;
const UNSTEADY =
  'Its coordinates are so large that the GPU may draw it out of place. Centre its geometry on the origin, and move the mesh instead.';

export function explainRecord(pass: CulledPass, record: DrawRecord, judgement: Judgement, fate: Fate): Explanation {
  const whyNotHide = whyNotHiding(pass, record, judgement);
  const reason = fate === 'kept' ? (whyNotHidden(judgement) ?? whySeen(pass, record)) : DROPPED[fate];
  return {
    fate,
    reason,
    mayBeHidden: !whyNotHidden(judgement),
    mayHide: !whyNotHide,
    ...(whyNotHide && { whyNotHide }),
  };
}

/** The lines about one pass: its counts, then what kept it from culling more, the commonest first. */
export function explainPass(pass: CulledPass, nameOf: (record: DrawRecord) => string): string[] {
  const { objects, outsideFrustum, tooSmall, occluded, kept, occludedInstances, occluders, occluderTriangles } =
    pass.stats;
  const lines = [
    `Of ${objects} objects: ${outsideFrustum} outside the frustum, ${tooSmall} too small, ${occluded} occluded, ${kept} kept.`,
  ];
  if (pass.whyNoOcclusion) lines.push(`No occlusion. ${pass.whyNoOcclusion}`);
  else if (pass.isReused) lines.push(`It reused the ${occluders} occluders of an earlier pass.`);
  else if (occluders > 0) lines.push(`It drew ${occluders} occluders, with ${occluderTriangles} triangles.`);
  if (occludedInstances > 0) lines.push(`${occludedInstances} instances were occluded.`);

  const list = (heading: string, why: (record: DrawRecord, judgement: Judgement) => string | undefined): void => {
    for (const [reason, records] of commonestReasons(pass, why)) {
      const others = records.length > 1 ? ` and ${records.length - 1} more` : '';
      lines.push(`${nameOf(records[0])}${others} ${heading}: ${reason}`);
    }
  };
  list('may let hidden objects show', (_, judgement) =>
    judgement.traits & REVEALS ? judgement.why(judgement.traits & REVEALS) : undefined,
  );
  list('cannot be hidden', (_, judgement) => whyNotHidden(judgement));
  if (pass.view.kind !== 'shadow')
    list('cannot hide others', (record, judgement) =>
      record.isMesh ? whyNotHiding(pass, record, judgement) : undefined,
    );
  return lines;
}

function commonestReasons(
  pass: CulledPass,
  why: (record: DrawRecord, judgement: Judgement) => string | undefined,
): [string, DrawRecord[]][] {
  const byReason = new Map<string, DrawRecord[]>();
  for (const [place, record] of pass.records.entries()) {
    const judgement = pass.judgements[place];
    const reason = pass.fates[place] === 'kept' && !judgement.isUndrawn ? why(record, judgement) : undefined;
    if (reason && !byReason.get(reason)?.push(record)) byReason.set(reason, [record]);
  }
  return [...byReason].sort((a, b) => b[1].length - a[1].length).slice(0, MOST_REASONS);
}

function whyNotHidden(judgement: Judgement): string | undefined {
  const missing = [Trait.Hideable, Trait.InPlace].find((trait) => !(judgement.traits & trait));
  return missing === undefined ? undefined : judgement.why(missing);
}

function whyNotHiding({ view, margins }: CulledPass, record: DrawRecord, judgement: Judgement): string | undefined {
  if (!(judgement.traits & Trait.Opaque)) return judgement.why(Trait.Opaque);
  if (!record.isUserOccluder && (record.surface?.triangles ?? 0) > MOST_TRIANGLES) return TOO_LARGE;
  return view.eyes.length === 0 || (margins ?? new Margins(view)).isSteady(record) ? undefined : UNSTEADY;
}

function whySeen({ whyNoOcclusion, judgements }: CulledPass, { hasInstances }: DrawRecord): string {
  if (whyNoOcclusion) return whyNoOcclusion;
  if (hasInstances) return HAS_INSTANCES;
  return judgements.some(({ traits }) => traits & REVEALS) ? NEAR_MASK : IN_SIGHT;
}
