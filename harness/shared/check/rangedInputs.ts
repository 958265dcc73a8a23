import { groupBy } from '../../../codegen/backends/groupBy.js';
import { type NamedLeaf, namedLeaves, variableOf } from '../../../codegen/ir/leaves.js';
import { PHONE_SCREEN, type PlausibleRange, plausibleRange } from '../../../codegen/ir/plausibleRanges.js';
import { type NamedRange, type RangeContext, rangesOf, taggedRange } from '../../../codegen/ir/ranges.js';
import { inputsOf, type Parameter } from '../../../codegen/ir/types.js';
import { Random } from '../random.js';
import type { AssumedRange } from './findings.js';
import { CLOCK_SHARES, type Frame, type Inputs, normalizeDirections, type Sample, spreadPoint } from './samples.js';
import { type StandIn, wavesImage } from './standIns.js';
import type { Subject } from './subject.js';

const FRAMES = CLOCK_SHARES.length;
/** A varying may span far more than one picture shows, so it changes by no more than this from pixel to pixel. */
const LARGEST_STEP = 0.01;
const TEXTURE = { depth: 16, wrap: 'repeat', filter: 'linear', hasMipmaps: true } as const;

interface Leaf extends NamedLeaf, PlausibleRange {
  slot: number;
  parameter: Parameter;
  isGiven: boolean;
  /** Whether it differs between the samples of a frame. */
  varies: boolean;
}

const isGiven = (range?: NamedRange): range is NamedRange => range?.source === 'flag' || range?.source === 'tag';

function leavesOf({ compiled, stage }: Subject, ranges: NamedRange[], screen: readonly number[]): Leaf[] {
  const named = inputsOf(compiled.ir.signature).flatMap((parameter) =>
    namedLeaves([parameter]).map((leaf) => ({ leaf, parameter })),
  );
  const readsPixel = named.some(({ parameter }) => parameter.name === 'gl_FragCoord');
  return named.map(({ leaf, parameter }, slot) => {
    // Beside gl_FragCoord, these are most likely the screen's.
    const isOfScreen = readsPixel && leaf.scalar === 'float' && /^(u_?)?(size\.[xy]|width|height)$/i.test(leaf.name);
    const name = isOfScreen ? leaf.name.replace(/^(u_?)?/, 'screen_') : leaf.name;
    const plausible = plausibleRange({ ...leaf, name }, parameter, screen);
    const range = taggedRange(ranges, leaf);
    const { min, max } = isGiven(range) || (range && plausible.meaning === 'guess') ? range : plausible;
    const isTied = plausible.meaning === 'screen' ? max >= 2 : ['clock', 'pixel'].includes(plausible.meaning);
    const meaning = isGiven(range) && !isTied ? 'choice' : plausible.meaning;
    // An integer varying is flat, and all of a triangle faces one way.
    const isFlat = stage === 'fragment' && leaf.scalar !== 'float';
    const varies = parameter.storage !== 'uniform' && !isFlat && meaning !== 'clock' && meaning !== 'screen';
    return { ...leaf, min, max, meaning, slot, parameter, isGiven: isGiven(range), varies };
  });
}

/** A range that is given for the pixel, or for a uniform such as `resolution`, sets the size of the picture. */
function screenOf(leaves: Leaf[]): number[] {
  const given = leaves.filter(({ isGiven, meaning }) => isGiven && /pixel|screen/.test(meaning));
  return ['.x', '.y'].map((axis, i) =>
    Math.ceil(given.find(({ name }) => name.endsWith(axis))?.max ?? PHONE_SCREEN[i]),
  );
}

function valueAt({ scalar, min, max }: Leaf, share: number): number {
  if (scalar === 'float') return min + (max - min) * share;
  const [least, greatest] = [Math.ceil(min), Math.floor(max)];
  return Math.min(least + Math.floor(share * (greatest - least + 1)), greatest);
}

/** The first two guesses are low and high. The rest come in pairs, in which any two leaves change their order. */
function guessedShare({ slot, scalar }: Leaf, guess: number): number {
  if (scalar !== 'float' && guess < FRAMES) return guess / (FRAMES - 1);
  const share = new Random(slot, guess >> 1).next() * (guess < 2 ? 0.1 : 1);
  return 0.1 + 0.8 * (guess % 2 ? 1 - share : share);
}

/** Turns 0, 1 and 2 give the ends of the range and 0. A vector stays just inside, as it is seldom all zeros. */
function drawnShare({ min, max, scalar, parameter, isGiven }: Leaf, turn: number, random: Random): number {
  const share = random.next();
  if (scalar === 'bool' && turn < 2) return turn;
  if (scalar !== 'float' && scalar !== 'bool' && max - min < FRAMES && turn < FRAMES) return turn / (FRAMES - 1);
  if (!isGiven || min === max) return share;
  const isScalar = parameter.type.kind === 'scalar';
  if (turn < 2) return Math.abs(turn - (isScalar ? 0 : 0.01 * share));
  if (turn === 2 && isScalar && min < 0 && max > 0) return min / (min - max);
  return min > 0 && max > 100 * min && turn % 2 ? (random.scale(min, max) - min) / (max - min) : share;
}

/** A varying's share of its range at a place in the picture: a slope that turns back at either end. */
function fieldOf(random: Random): (u: number, v: number) => number {
  const [angle, start] = [random.between(0, 2 * Math.PI), random.between(0, 2)];
  const [alongU, alongV] = [1.3 * Math.cos(angle), 1.3 * Math.sin(angle)];
  return (u, v) => Math.abs(((4 + start + alongU * u + alongV * v) % 2) - 1);
}

function assumedRanges(leaves: Leaf[]): AssumedRange[] {
  const assumed = leaves.filter(
    ({ isGiven, scalar, name }) => !isGiven && scalar !== 'bool' && !/^gl_.*[zw]$/.test(name),
  );
  const byName = groupBy(assumed, (leaf) =>
    /pixel|screen/.test(leaf.meaning) ? leaf.name : variableOf(leaf).replace(/\[\d+\]/g, ''),
  );
  return [...byName].map(([name, parts]) => ({
    name,
    min: parts.reduce((least, { min }) => Math.min(least, min), Infinity),
    max: parts.reduce((greatest, { max }) => Math.max(greatest, max), -Infinity),
  }));
}

/** Inputs from the ranges that are given, and from plausible ones where none is. */
export function rangedInputs(subject: Subject, context: RangeContext): Inputs {
  const ranges = rangesOf(subject.compiled, context);
  const size = screenOf(leavesOf(subject, ranges, PHONE_SCREEN));
  const leaves = leavesOf(subject, ranges, size);
  const varying = leaves.filter(({ varies }) => varies);
  const directions = leaves
    .filter(({ meaning, name }) => meaning === 'direction' && name.endsWith('.x'))
    .map(({ slot }) => slot);
  const upright = varying.find(
    ({ parameter: { type }, meaning }) => type.kind === 'vector' && type.size === 2 && /place|choice/.test(meaning),
  );
  const blanks = subject.samplers.map(({ name, isInteger }) => {
    const { min = 0, max = isInteger ? 255 : 1 } = taggedRange(ranges, { name, scalar: 'float' }) ?? {};
    return { ...TEXTURE, width: size[0], height: size[1], range: [min, max] as const };
  });

  function frame(index: number, { guess = index, age = 1 } = {}): Frame {
    const random = new Random(index);
    const uniforms = leaves.map((leaf) => {
      const share = drawnShare(leaf, index, random);
      if (leaf.meaning === 'clock')
        return valueAt(leaf, age * (leaf.isGiven && index < 2 ? index : (CLOCK_SHARES[index] ?? share)));
      return valueAt(
        leaf,
        leaf.meaning === 'screen' ? 1 : leaf.meaning === 'guess' ? guessedShare(leaf, guess) : share,
      );
    });
    const textures = blanks.map((blank): StandIn => ({ ...blank, image: wavesImage(guess % 3 === 2) }));
    // A guessed varying stays near its guess in the first frames, so that no finding rests on all of a guessed range.
    const narrowed = varying.map((leaf) =>
      leaf.meaning === 'guess' && guess % FRAMES < 6 ? guessedShare(leaf, guess) : undefined,
    );
    const valueNear = (i: number, share: number): number => {
      const middle = narrowed[i];
      return valueAt(varying[i], middle === undefined ? share : middle + 0.18 * (share - 0.5));
    };
    const fields = varying.map(({ parameter, name }) => {
      if (parameter !== upright?.parameter) return fieldOf(random);
      return name.endsWith('.x') ? (u: number) => u : (_: number, v: number) => v;
    });

    function sampleOf(varyingAt: (i: number, dx: number, dy: number) => number): Sample {
      const at = (dx: number, dy: number): number[] => {
        const values = uniforms.slice();
        for (const [i, { slot }] of varying.entries()) values[slot] = varyingAt(i, dx, dy);
        return normalizeDirections(values, directions);
      };
      return { textures, at };
    }
    function pixel(u: number, v: number): Sample {
      const [x, y] = [Math.floor(u * size[0]) + 0.5, Math.floor(v * size[1]) + 0.5];
      return sampleOf((i, dx, dy) => {
        const { meaning, name, min, max } = varying[i];
        if (meaning === 'pixel') return name.endsWith('.x') ? x + dx : y + dy;
        const zoom = Math.min((LARGEST_STEP * size[0]) / (max - min), 1);
        return valueNear(i, fields[i]((x + zoom * dx) / size[0], (y + zoom * dy) / size[1]));
      });
    }
    function call(number: number): Sample {
      const own = new Random(index, number);
      const values = varying.map((leaf, i) => valueNear(i, drawnShare(leaf, own.integer(0, 63), own)));
      return sampleOf((i) => values[i]);
    }
    const sample =
      subject.stage === 'fragment' ? (number: number) => pixel(...spreadPoint(number + 1009 * index)) : call;
    return { size, sample, pixel };
  }

  const movable = leaves
    .filter(
      ({ scalar, meaning, min, max }) => scalar === 'float' && meaning !== 'pixel' && meaning !== 'screen' && min < max,
    )
    .map(({ slot, min, max, meaning }) => ({ slot, min, max, isCertain: meaning !== 'guess' }));
  const hasGuesses = leaves.some(({ meaning }) => meaning === 'guess') || subject.samplers.length > 0;
  const clock = leaves.find(({ meaning }) => meaning === 'clock');
  return { frameCount: FRAMES, frame, assumed: assumedRanges(leaves), hasGuesses, clock, movable, directions };
}
