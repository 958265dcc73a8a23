import { formatRatio } from './format.js';
import type { Report, Timing, VariantTiming } from './schema.js';

export interface Choice {
  name: string;
  /** A few words, such as `1.84x as fast as projectBox`. */
  reason: string;
}

/** Which variant of a family to use on this device: as a shader, and as a twin. */
export interface Recommendation {
  family: string;
  gpu?: Choice;
  cpu?: Choice;
}

export const RECOMMENDATION_NOTE =
  'By speed alone. Variants also differ in how much they keep and in what they accept: see their comments.';

function lead(chosen: VariantTiming, rival: VariantTiming): string {
  const ratio = formatRatio(rival, chosen);
  return ratio ? `${ratio} as fast as ${rival.name}` : `faster than ${rival.name}`;
}

/** The family's usual variant wherever it ties for the lead, and never one that gave wrong results here. */
function choose({ variants, fastest, open = [], preferred }: Timing, wrong: Set<string>): Choice | undefined {
  const usable = variants.filter(({ name }) => !wrong.has(name)).sort((a, b) => a.median - b.median);
  if (usable.length === 0) return undefined;
  const tied = usable.filter(({ name }) => fastest.includes(name));
  if (tied.length === 0) return { name: usable[0].name, reason: 'the fastest that agrees' };
  const chosen = tied.find(({ name }) => name === preferred) ?? tied[0];
  const { name } = chosen;
  const usual = usable.find((variant) => variant.name === preferred);
  if (usual && usual !== chosen) return { name, reason: lead(chosen, usual) };
  if (tied.length === 1)
    return { name, reason: usable.length > 1 ? lead(chosen, usable[1]) : 'the only one that agrees' };
  const others = tied.filter((variant) => variant !== chosen);
  const whom = others.length === 1 ? others[0].name : `${others.length} others`;
  const isOpen = tied.some((variant) => open.includes(variant.name));
  return { name, reason: `${isOpen ? 'too close to tell from' : 'ties with'} ${whom}` };
}

export function recommendationsOf({ timings, functions }: Report): Recommendation[] {
  const wrong = new Set(functions.filter(({ mismatches }) => mismatches > 0).map(({ name }) => name));
  const byFamily = new Map<string, Recommendation>();
  for (const timing of timings) {
    const { family, processor, variants } = timing;
    const choice = variants.length > 1 && choose(timing, wrong);
    if (choice) byFamily.set(family, { ...byFamily.get(family), family, [processor]: choice });
  }
  return [...byFamily.values()];
}
