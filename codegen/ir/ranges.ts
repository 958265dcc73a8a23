import { formatPlace, InputError } from '../source/errors.js';
import { isInPart, type NamedLeaf, namedLeaves } from './leaves.js';
import type { CompiledFunction, Header } from './program.js';
import type { Parameter } from './types.js';

type Tag = Header['tags'][number];

/** The least and greatest value of each component of an input, or of a part of one such as `wave.speed`. */
export interface NamedRange {
  name: string;
  min: number;
  max: number;
}

export function refuseTag({ name, text, place }: Tag, reason: string): never {
  const lines = [`${formatPlace(place)}: ${reason}`, `  @${name} ${text}`];
  throw new InputError(lines.map((line) => line.replace(/\p{Cc}/gu, '\ufffd')).join('\n'));
}

/** A sampler counts as one float, whose range is that of its texels. */
function rangedLeaves(input: Parameter): NamedLeaf[] {
  return input.type.kind === 'sampler' ? [{ name: input.name, scalar: 'float' }] : namedLeaves([input]);
}

/** A number as GLSL writes it, with or without its suffix. */
function numberOf(text = ''): number {
  const digits = text.replace(/^0x/i.test(text) ? /u$/i : /[uf]$/i, '');
  return digits === '' ? NaN : Number(digits);
}

const INTEGER_LIMITS = { int: [-(2 ** 31), 2 ** 31 - 1], uint: [0, 2 ** 32 - 1], bool: [0, 1] };

/** @param variable The uniform or attribute that the tag stands above, whose name it may leave out. */
function rangeOf(tag: Tag, owner: string, inputs: Parameter[], variable?: string): NamedRange {
  // Words after the two numbers are a remark.
  const words = tag.text.split(' ');
  const [name, ...ends] = variable && !Number.isNaN(numberOf(words[0])) ? [variable, ...words] : words;
  const [min, max] = [numberOf(ends[0]), numberOf(ends[1])];
  if (![min, max].every((end) => Number.isFinite(Math.fround(end)))) {
    refuseTag(tag, '@range takes a name and two finite numbers, as in "@range depth 0 1"');
  }
  if (min > max) refuseTag(tag, `the range of ${name} is empty: put the smaller number first`);
  const leaves = inputs.flatMap(rangedLeaves).filter((leaf) => isInPart(leaf, name));
  if (leaves.length === 0) {
    const known = inputs.map((input) => input.name).join(', ') || 'none';
    refuseTag(tag, `${owner} has no input ${name} that can take a range. Its inputs are: ${known}`);
  }
  for (const { scalar, name: leaf } of leaves) {
    if (scalar === 'float') continue;
    const [least, greatest] = INTEGER_LIMITS[scalar];
    if (Math.ceil(min) > Math.floor(max) || min < least || max > greatest) {
      refuseTag(
        tag,
        `${leaf} is of type ${scalar}: its range must hold a whole number and lie in ${least}..${greatest}`,
      );
    }
  }
  return { name, min, max };
}

const rangeTags = ({ tags }: Header): Tag[] => tags.filter(({ name }) => name === 'range');

/**
 * The `@range` tags above a function, then those above the uniforms and attributes that it reads.
 * Throws an InputError at one that makes no sense.
 */
export function rangesOf({ glslName, signature, state, header }: CompiledFunction): NamedRange[] {
  const parameters = [...signature.parameters, ...state.map(({ parameter }) => parameter)];
  const inputs = parameters.filter(({ direction }) => direction !== 'out');
  const own = rangeTags(header).map((tag) => rangeOf(tag, glslName, inputs));
  const ofState = state
    .filter(({ parameter }) => parameter.direction !== 'out')
    .flatMap(({ parameter, header }) =>
      rangeTags(header)
        // One declaration may hold several variables, of which this function reads only some.
        .filter(({ text }) => !Number.isNaN(numberOf(text.split(' ')[0])) || rootOf(text) === rootOf(parameter.name))
        .map((tag) => rangeOf(tag, parameter.name, inputs, parameter.name)),
    );
  return [...own, ...ofState];
}

const rootOf = (name: string): string => name.split(/[ .[]/)[0];

/** The range of the most specific tag that covers a leaf. Of two that are as specific, the first. */
export function taggedRange(ranges: NamedRange[], leaf: NamedLeaf): NamedRange | undefined {
  return ranges.filter(({ name }) => isInPart(leaf, name)).sort((a, b) => b.name.length - a.name.length)[0];
}
