import { type Domain, interpret } from '../../../codegen/backends/bounds/interpreter.js';
import { TWIN_ARITHMETIC } from '../../../codegen/backends/bounds/twinArithmetic.js';
import { groupBy } from '../../../codegen/backends/groupBy.js';
import type { Origin } from '../../../codegen/ir/nodes.js';
import { MOST_STEPS } from './desktop.js';
import { type Observation, shareOf } from './observation.js';
import type { Sample } from './samples.js';
import { readStandIn, type StandIn } from './standIns.js';
import { isDerivative } from './subject.js';
import type { Survey } from './survey.js';

const isLookup = ({ what }: Origin): boolean => what.startsWith('texture');

/** Gives the derivatives that a pixel takes, by their keys, or nothing if it is discarded. */
function derivativesTaken({ subject }: Survey): (sample: Sample) => Map<number, Origin> | undefined {
  let taken = new Map<number, Origin>();
  const domain: Domain<number, StandIn> = {
    ...TWIN_ARITHMETIC,
    operation(node) {
      const { name, origin } = node;
      if (name === 'inQuad') return () => 1;
      if (!isDerivative(node) || !origin) return TWIN_ARITHMETIC.operation(node);
      return (_, key) => {
        taken.set(key, origin);
        return 0;
      };
    },
    read: readStandIn,
  };
  const interpreter = interpret(subject.functions[0], subject.functions.slice(1), domain, 4 * MOST_STEPS);
  return ({ at, textures }) => {
    taken = new Map();
    return interpreter.run(at(0, 0), textures)[subject.discardSlot] ? undefined : taken;
  };
}

/**
 * Derivatives that some pixels of a picture take and others do not. Where the two meet, the branch splits a quad:
 * if not in this picture, then as soon as the object moves by a pixel.
 */
export function findSplitQuads(survey: Survey): Observation[] {
  if (!survey.subject.operations.some(isDerivative)) return [];
  const takenBy = derivativesTaken(survey);
  const found = new Map<string, Observation>();
  for (const cases of survey.cases.flatMap((all) => [...groupBy(all, ({ sample }) => sample.primitive).values()])) {
    const pixels = cases.flatMap(({ sample }) => {
      const taken = takenBy(sample);
      return taken ? [{ sample, taken }] : [];
    });
    const takers = new Map<number, { origin: Origin; sample: Sample; count: number }>();
    for (const { sample, taken } of pixels) {
      for (const [key, origin] of taken) takers.set(key, { origin, sample, count: (takers.get(key)?.count ?? 0) + 1 });
    }
    for (const { origin, sample, count } of takers.values()) {
      if (count === pixels.length || found.has(origin.place)) continue;
      const [what, advice] = isLookup(origin)
        ? [
            `The mipmap level of ${origin.what}`,
            'If the texture has mipmaps, read it before the branch, or use textureLod.',
          ]
        : [origin.what, 'Take the derivative before the branch.'];
      const changed = count / pixels.length;
      const extent = `${shareOf(changed, survey.subject)} get here, and those at the edge of that area may be wrong.`;
      const message = `${what} is undefined under a condition that differs between neighbouring pixels. ${extent} ${advice}`;
      found.set(origin.place, { place: origin.place, message, evidence: { kind: 'undefined', sample, changed } });
    }
  }
  return [...found.values()];
}
