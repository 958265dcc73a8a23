import { formatPlace, InputError } from '../source/errors.js';
import type { ShaderContext } from '../source/shaderContext.js';
import { hostRanges } from './hostRanges.js';
import { isInPart, type NamedLeaf, namedLeaves } from './leaves.js';
import type { CompiledFunction, Header } from './program.js';
import type { Parameter } from './types.js';

type Tag = Header['tags'][number];

/** What a shader gets from its host, and which values its inputs take. */
export interface RangeContext extends ShaderContext {
  /**
   * The least and greatest value of a uniform, an attribute, a varying or a parameter, or of a part of one:
   * `{ time: [0, 600], 'wind.y': [0, 0] }`. It overrides the `@range` tags and the host's ranges.
   */
  ranges?: Readonly<Record<string, readonly [min: number, max: number]>>;
}

/** Where a range comes from. An earlier source overrides a later one. */
const SOURCES = ['flag', 'tag', 'host', 'typical'] as const;

/** The least and greatest value of each component of an input, or of a part of one such as `wave.speed`. */
export interface NamedRange {
  name: string;
  min: number;
  max: number;
  source: (typeof SOURCES)[number];
}

function refuse(...lines: string[]): never {
  throw new InputError(lines.map((line) => line.replace(/\p{Cc}/gu, '\ufffd')).join('\n'));
}

export function refuseTag({ name, text, place }: Tag, reason: string): never {
  return refuse(`${formatPlace(place)}: ${reason}`, `  @${name} ${text}`);
}

/** A sampler counts as one float, whose range is that of its texels. */
function rangedLeaves(input: Parameter): NamedLeaf[] {
  return input.type.kind === 'sampler' ? [{ name: input.name, scalar: 'float' }] : namedLeaves([input]);
}

/** A number as GLSL writes it, with or without its suffix. */
export function numberOf(text = ''): number {
  const digits = text.replace(/^0x/i.test(text) ? /u$/i : /[uf]$/i, '');
  return digits === '' ? NaN : Number(digits);
}

const INTEGER_LIMITS = { int: [-(2 ** 31), 2 ** 31 - 1], uint: [0, 2 ** 32 - 1], bool: [0, 1] };

const fitsFloat = (end: unknown): boolean => typeof end === 'number' && Number.isFinite(Math.fround(end));

function leavesIn(inputs: Parameter[], part: string): NamedLeaf[] {
  return inputs.flatMap(rangedLeaves).filter((leaf) => isInPart(leaf, part));
}

/** Why a range of finite numbers does not suit the inputs, if it does not. */
function faultOf({ name, min, max }: NamedRange, owner: string, inputs: Parameter[]): string | undefined {
  if (min > max) return `the range of ${name} is empty: put the smaller number first`;
  const leaves = leavesIn(inputs, name);
  if (leaves.length === 0) {
    const known = [...new Set(inputs.map((input) => input.name))].join(', ') || 'none';
    return `${owner} has no input ${name} that can take a range. Its inputs are: ${known}`;
  }
  for (const { scalar, name: leaf } of leaves) {
    if (scalar === 'float') continue;
    const [least, greatest] = INTEGER_LIMITS[scalar];
    if (Math.ceil(min) > Math.floor(max) || min < least || max > greatest) {
      return `${leaf} is of type ${scalar}: its range must hold a whole number and lie in ${least}..${greatest}`;
    }
  }
  return undefined;
}

/** @param variable The uniform or attribute that the tag stands above, whose name it may leave out. */
function rangeOf(tag: Tag, owner: string, inputs: Parameter[], variable?: string): NamedRange {
  // Words after the two numbers are a remark.
  const words = tag.text.split(' ');
  const [name, ...ends] = variable && !Number.isNaN(numberOf(words[0])) ? [variable, ...words] : words;
  const range: NamedRange = { name, min: numberOf(ends[0]), max: numberOf(ends[1]), source: 'tag' };
  const fault = [range.min, range.max].every(fitsFloat)
    ? faultOf(range, owner, inputs)
    : '@range takes a name and two finite numbers, as in "@range depth 0 1"';
  return fault ? refuseTag(tag, fault) : range;
}

function listed(table: RangeContext['ranges'], source: NamedRange['source']): NamedRange[] {
  return Object.entries(table ?? {}).map(([name, [min, max]]) => ({ name, min, max, source }));
}

function inputsWithState({ signature, state }: CompiledFunction): Parameter[] {
  return [...signature.parameters, ...state.map(({ parameter }) => parameter)].filter(
    ({ direction }) => direction !== 'out',
  );
}

/** Throws an InputError at a range of the context that is faulty, or that none of the functions has an input for. */
export function checkRanges(functions: readonly CompiledFunction[], { ranges = {} }: RangeContext): void {
  for (const [name, ends] of Object.entries(ranges)) {
    if (!(Array.isArray(ends) && ends.length === 2 && ends.every(fitsFloat))) {
      refuse(`The range of ${name} must be two finite numbers, such as [0, 1], not ${JSON.stringify(ends)}.`);
    }
    const [min, max] = ends;
    const fault = faultOf({ name, min, max, source: 'flag' }, 'the code', functions.flatMap(inputsWithState));
    if (fault) refuse(`--range ${name}=${min}:${max}: ${fault}.`);
  }
}

const rangeTags = ({ tags }: Header): Tag[] => tags.filter(({ name }) => name === 'range');

/**
 * The ranges of a function's inputs: the context's, the `@range` tags above it and above the variables that it reads,
 * and the host's. Throws an InputError at a tag that makes no sense.
 */
export function rangesOf(compiled: CompiledFunction, context: RangeContext = {}): NamedRange[] {
  const { glslName, state, header } = compiled;
  const inputs = inputsWithState(compiled);
  const own = rangeTags(header).map((tag) => rangeOf(tag, glslName, inputs));
  const ofState = state
    .filter(({ parameter }) => parameter.direction !== 'out')
    .flatMap(({ parameter, header }) =>
      rangeTags(header)
        // One declaration may hold several variables, of which this function reads only some.
        .filter(({ text }) => !Number.isNaN(numberOf(text.split(' ')[0])) || rootOf(text) === rootOf(parameter.name))
        .map((tag) => rangeOf(tag, parameter.name, inputs, parameter.name)),
    );
  const { host, typical } = hostRanges(context.host);
  const outside = inputs.filter(({ storage }) => storage);
  const ofHost = [...listed(host, 'host'), ...listed(typical, 'typical')].filter(({ name }) =>
    outside.some((variable) => variable.name === rootOf(name)),
  );
  // Shadertoy passes the pixel to its entry point, under whatever name.
  const pixel =
    context.host === 'shadertoy' && glslName === 'mainImage' ? inputs.find(({ storage }) => !storage) : undefined;
  if (pixel) ofHost.push(...listed({ [pixel.name]: host.gl_FragCoord }, 'host'));
  return [...listed(context.ranges, 'flag'), ...own, ...ofState, ...ofHost];
}

const rootOf = (name: string): string => name.split(/[ .[]/)[0];

/** The range that holds for a leaf: of the first source that covers it, the most specific, and of those the first. */
export function taggedRange(ranges: NamedRange[], leaf: NamedLeaf): NamedRange | undefined {
  const rank = ({ source }: NamedRange): number => SOURCES.indexOf(source);
  return ranges
    .filter(({ name }) => isInPart(leaf, name))
    .sort((a, b) => rank(a) - rank(b) || b.name.length - a.name.length)[0];
}
