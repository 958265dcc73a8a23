import type { Origin } from '../../../codegen/ir/nodes.js';
import type { Declaration } from '../../../codegen/ir/program.js';
import { Phone, type Site } from './phone.js';
import type { Subject } from './subject.js';
import type { Damage, Survey } from './survey.js';

/** Each compiles the program again. With a fixed number, the cost is linear in the program's size. */
const MOST_TRIALS = 48;

/** Above the exponent of any number, which ranks the other sites. */
const RANKS = { overflow: 200, underflow: 199 };

/** Whether a device shows the damage in more than a share of its witnesses. It stops as soon as that is known. */
function showsInMore(share: number, phone: Phone, { witnesses, shows }: Damage): boolean {
  const allowed = Math.floor(share * witnesses.length);
  let count = 0;
  for (const [i, witness] of witnesses.entries()) {
    if (shows(phone, witness) && ++count > allowed) return true;
    if (count + witnesses.length - i - 1 <= allowed) break;
  }
  return false;
}

/** What went wrong at the site that is to blame. */
export interface Culprit extends Site {
  /** A division by 0 or a loop without end that follows from it. */
  zeroDivisor?: string;
  endlessLoop?: string;
  /** The sites whose values were about as large, itself among them. */
  peers: Origin[];
}

export const overflows = ({ largest, deviation }: Site): boolean => largest > (deviation.largest ?? Infinity);

/**
 * The site to blame: of those that do the damage, the first that leaves its range, or else the one with the coarsest steps.
 * The sites are put in that order, and a binary search finds how few of them need deviate for the damage to show.
 */
export function culpritOf({ subject, arithmetic, maxSteps, spared }: Phone, damage: Damage): Culprit {
  const phone = new Phone(subject, arithmetic, maxSteps, spared);
  const suspects = [...phone.sites.values()].filter(({ deviates }) => deviates);
  const following: Pick<Culprit, 'zeroDivisor' | 'endlessLoop'> = {};
  function observe(deviates: (site: Site) => boolean): void {
    for (const site of suspects) site.deviates = deviates(site);
    for (const { sample } of damage.witnesses) {
      phone.run(sample);
      following.zeroDivisor ??= phone.zeroDivisor?.place;
      following.endlessLoop ??= phone.endlessLoop;
    }
  }
  // With the inputs and literals as they came, each operation shows what it loses of them.
  observe(({ isSource }) => !isSource);
  function rank(site: Site): number {
    if (site.isSource) return -Infinity;
    if (overflows(site)) return RANKS.overflow;
    // A power of two has the steps of the numbers below it.
    return site.vanished && following.zeroDivisor ? RANKS.underflow : Math.ceil(Math.log2(site.largest + 1e-9) - 1e-3);
  }
  const ranked = suspects.map((site) => ({ site, seen: { ...site }, rank: rank(site) }));
  ranked.sort((a, b) => b.rank - a.rank || a.seen.order - b.seen.order || 0);

  let [tooFew, enough] = [0, ranked.length];
  while (enough - tooFew > 1) {
    const middle = (tooFew + enough) >> 1;
    for (const [i, { site }] of ranked.entries()) site.deviates = i < middle;
    if (showsInMore(1 / 3, phone, damage)) enough = middle;
    else tooFew = middle;
  }
  const { site, seen } = ranked[enough - 1];
  if (site.isSource) observe(() => true);
  const peers = ranked
    .filter((other) => Math.abs(other.seen.largest - seen.largest) <= seen.largest / 10)
    .map((other) => other.site.origin);
  return { ...(site.isSource ? site : seen), ...following, peers };
}

/** Few declarations that remove the damage when they are `highp`, and the function with them, if any do. */
export function fixOf(
  survey: Survey,
  phone: Phone,
  damage: Damage,
): { highp: Declaration[]; mended: Subject } | undefined {
  const { subject, arithmetic, maxSteps, spared } = phone;
  const phoneWith = (highp: Declaration[]): Phone => new Phone(subject.withHighp(highp), arithmetic, maxSteps, spared);
  const damages = [damage];
  // What mends a few witnesses may leave damage elsewhere, whose witnesses then join them.
  for (let attempt = 0; ; attempt++) {
    let highp = subject.reduced;
    let parts = attempt < 2 ? [highp] : [];
    for (let trials = 0; parts.length > 0 && trials < MOST_TRIALS; trials++) {
      const [part, ...rest] = parts;
      const left = new Set(part);
      const without = highp.filter((declaration) => !left.has(declaration));
      const trial = phoneWith(without);
      const isNeeded = damages.some((each) => showsInMore(1 / 12, trial, each));
      const halves = isNeeded && part.length > 1 ? [part.slice(part.length >> 1), part.slice(0, part.length >> 1)] : [];
      if (!isNeeded) highp = without;
      parts = [...rest, ...halves];
    }
    const mended = phoneWith(highp);
    const remaining = survey.damageOn(mended);
    if (!remaining) return { highp, mended: mended.subject };
    if (highp.length === subject.reduced.length) return undefined;
    damages.push(remaining);
  }
}
