import { UNNAMED } from '../../../codegen/ir/builder.js';
import type { Declaration } from '../../../codegen/ir/program.js';
import { leavesOf } from '../../../codegen/ir/types.js';
import { type Culprit, culpritOf, fixOf, overflows } from './blame.js';
import { DataFlow } from './dataFlow.js';
import { type FindingKind, formatValue } from './findings.js';
import { lineOf, type Observation, shareOf } from './observation.js';
import { type Arithmetic, Phone, sixteenBits } from './phone.js';
import type { Inputs } from './samples.js';
import { type Subject, siteOf } from './subject.js';
import { type Damage, Survey } from './survey.js';

/** In one function. More come to light as these are mended. */
const MOST_FINDINGS = 6;

/** Rounding may lengthen a loop, but not by this much. */
const stepsAllowed = ({ mostSteps }: Survey): number => 8 * mostSteps + 20_000;

const isSampler = ({ type }: Declaration): boolean => (type.kind === 'array' ? type.element : type).kind === 'sampler';
const isBuiltIn = ({ name }: Declaration): boolean => name.startsWith('gl_');
const holdsFloats = ({ type }: Declaration): boolean => leavesOf(type).some(({ scalar }) => scalar === 'float');

/** Whether every float that the source declares is `highp`. Ints, samplers and built-in inputs may still not be. */
const asksForHighp = ({ reduced }: Subject): boolean => !reduced.some((each) => holdsFloats(each) && !isBuiltIn(each));

export function phoneFor(survey: Survey): Phone {
  const { subject } = survey;
  const lowp = subject.reduced.filter(({ precision }) => precision === 'lowp');
  const limitsLowp = !lowp.every(isSampler);
  const raised = [
    // Otherwise a texel times 4 would count as out of range.
    ...(limitsLowp ? lowp.filter(isSampler) : []),
    // GLSL ES 1.00 calls gl_FragCoord mediump, and no precision statement changes that.
    ...(asksForHighp(subject) ? subject.reduced.filter(isBuiltIn) : []),
  ];
  return new Phone(
    raised.length > 0 ? subject.withHighp(raised) : subject,
    sixteenBits(limitsLowp),
    stepsAllowed(survey),
  );
}

const RESULTS: Record<string, string> = {
  '+': 'this sum',
  '-': 'this difference',
  '*': 'this product',
  '/': 'this division',
  '=': 'this assignment',
};

/** The variable that the site, or a later one on its line, stores the value in; or else what the site computes. */
function nameOf({ origin, peers }: Culprit, { program }: Subject, flow: DataFlow): string {
  const variables = new Set(program.declarations.filter(({ kind }) => kind !== 'result').map(({ name }) => name));
  const related = flow.around(siteOf(origin));
  const targets = peers
    .filter((peer) => RESULTS[peer.what] && related.has(siteOf(peer)) && lineOf(peer.place) === lineOf(origin.place))
    .map((peer) => flow.targets.get(siteOf(peer))?.replace(/_[xyzw]$/, ''))
    .filter((name) => name !== UNNAMED);
  const name = [origin.what, ...targets].find((each) => each && variables.has(each));
  return name ?? `A value in ${RESULTS[origin.what] ?? origin.what}`;
}

function describe(culprit: Culprit, name: string): { kind: FindingKind; cause: string } {
  const { largest, vanished, zeroDivisor, deviation, origin } = culprit;
  const reaches = `${name} reaches ${formatValue(largest)}`;
  if (overflows(culprit)) {
    return {
      kind: 'overflow',
      cause: `${reaches}, and a ${deviation.typeName} ends at ${formatValue(deviation.largest ?? 0)}.`,
    };
  }
  if (vanished && zeroDivisor) {
    const where = lineOf(zeroDivisor) === lineOf(origin.place) ? 'this line' : lineOf(zeroDivisor);
    const cause = `${name} falls to ${formatValue(Math.abs(vanished))}, which is 0 in mediump, so ${where} divides by 0.`;
    return { kind: 'overflow', cause };
  }
  const step = 2 ** (Math.max(Math.floor(Math.log2(largest)), -14) - 10);
  return { kind: 'precision', cause: `${reaches}, where mediump has steps of ${formatValue(step, 2)}.` };
}

/** As in `, from time = 41 on`, if the damage comes only once a clock has run for a while. */
function onsetOf(survey: Survey, inputs: Inputs, phone: Phone, { frame }: Damage): string {
  const { clock } = inputs;
  if (!clock) return '';
  const rounds = Math.min(survey.counts[frame], 64);
  const aged = (log: number): Survey =>
    new Survey(survey.subject, survey.desktop, [inputs.frame(frame, { age: 2 ** log })]).grow((done) => done < rounds);
  let [sound, damaged] = [-14, 0];
  if (aged(sound).damageOn(phone)) return '';
  while (damaged - sound > 0.5) {
    const middle = (sound + damaged) / 2;
    if (aged(middle).damageOn(phone)) damaged = middle;
    else sound = middle;
  }
  const value = aged(damaged).cases[0][0]?.sample.at(0, 0)[clock.slot];
  return value === undefined ? '' : `, from about ${clock.name} = ${formatValue(Number(value.toPrecision(2)))} on`;
}

/**
 * Where 16 bits change what one sees. Each fault is mended in turn, so that the next can be told from it.
 * @param isFragile Whether the picture differs between GPUs even in `highp`.
 */
function findSixteenBits(survey: Survey, inputs: Inputs, isFragile: boolean): Observation[] {
  const found: Observation[] = [];
  let phone = phoneFor(survey);
  const { arithmetic, maxSteps } = phone;
  for (let round = 0; phone.sites.size > 0 && round < MOST_FINDINGS; round++) {
    let damage = survey.damageOn(phone);
    if (!damage) break;
    const culprit = culpritOf(phone, damage);
    const flow = new DataFlow(phone.subject.functions);
    const { kind, cause } = describe(culprit, nameOf(culprit, survey.subject, flow));

    // If what has nothing to do with the culprit does damage too, that is another fault, and is left out for now.
    const related = flow.around(siteOf(culprit.origin));
    const unrelated = new Set([...phone.sites.keys()].filter((site) => !related.has(site)));
    const hasMore = unrelated.size > 0 && survey.damageOn(new Phone(phone.subject, arithmetic, maxSteps, related));
    const alone = hasMore && new Phone(phone.subject, arithmetic, maxSteps, unrelated);
    const ownDamage = alone && survey.damageOn(alone);
    if (alone && ownDamage) [phone, damage] = [alone, ownDamage];

    const { changed, witnesses } = damage;
    const fix = fixOf(survey, phone, damage);
    const effect = culprit.endlessLoop
      ? `The loop at ${lineOf(culprit.endlessLoop)} then does not end.`
      : `${shareOf(changed, survey.subject)} change${onsetOf(survey, inputs, phone, damage)}.`;
    const evidence = { kind, sample: witnesses[0].sample, changed, highp: fix?.highp };
    // In a highp shader, what is rounded is mostly a seed such as float(i) * 17.3, and other noise is as good.
    const isSeed = kind === 'precision' && asksForHighp(survey.subject) && (isFragile || !fix?.highp.some(isSampler));
    const message = `${cause} ${effect}${isSeed ? ' Its floats are highp, but ints and samplers are not unless you say so.' : ''}`;
    found.push({ place: culprit.origin.place, message, evidence: isSeed ? undefined : evidence });
    if (!fix || !ownDamage) break;
    phone = new Phone(fix.mended, arithmetic, maxSteps);
  }
  return found;
}

const same = (value: number): number => value;

/** Two liberties that GLSL gives every GPU, and what follows where a picture depends on them. */
const LIBERTIES: { arithmetic: Arithmetic; message: string }[] = [
  {
    arithmetic: ({ name }) =>
      name === 'sin' || name === 'cos'
        ? { operand: same, result: (value) => Math.round(value * 2 ** 16) / 2 ** 16 }
        : undefined,
    message:
      'The result depends on the last bits of this sine or cosine, which differ between GPUs even in highp. For the same noise everywhere, use a hash with no sine.',
  },
  {
    arithmetic: ({ name, type }) =>
      name === 'divide' && type === 'float'
        ? {
            operand: same,
            result: (value, divisor) =>
              Math.log2(Math.abs(divisor)) % 1 ? Math.fround(value * (1 - 2 ** -23)) : value,
          }
        : undefined,
    message:
      'A GPU may round this division down even in highp, so that mod(7.0, 7.0) is 7 and floor(7.0 / 7.0) is 0. Add 0.5 to a whole number first, or use ints.',
  },
];

/** Where GPUs differ even in `highp`. */
function findLiberties(survey: Survey): Observation[] {
  return LIBERTIES.flatMap(({ arithmetic, message }) => {
    const device = new Phone(survey.subject, arithmetic, stepsAllowed(survey));
    // Most shaders depend on neither, which a few samples show.
    const isSuspect =
      device.sites.size > 0 && survey.cases.flat().some((each, i) => i % 5 === 0 && survey.changeOn(device, each));
    const damage = isSuspect && survey.damageOn(device);
    return damage ? [{ place: culpritOf(device, damage).origin.place, message }] : [];
  });
}

export function findRounding(survey: Survey, inputs: Inputs): Observation[] {
  const liberties = findLiberties(survey);
  return [...findSixteenBits(survey, inputs, liberties.length > 0), ...liberties];
}
