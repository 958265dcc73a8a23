import type { CompiledFunction, Header } from '../../../codegen/ir/program.js';
import { inputsOf } from '../../../codegen/ir/types.js';
import { formatPlace, InputError } from '../../../codegen/source/errors.js';
import { isInPart, namedLeaves } from '../../shared/leaves.js';
import type { Contract } from '../../shared/plan.js';
import { printable } from '../../shared/report/text.js';

type Tag = Header['tags'][number];

function refuse({ name, text, place }: Tag, reason: string): never {
  throw new InputError(`${printable(`${formatPlace(place)}: ${reason}`)}\n  ${printable(`@${name} ${text}`)}`);
}

/** A number as GLSL writes it, with or without its suffix. */
function numberOf(text = ''): number {
  const digits = text.replace(/^0x/i.test(text) ? /u$/i : /[uf]$/i, '');
  return digits === '' ? NaN : Number(digits);
}

const INTEGER_LIMITS = { int: [-(2 ** 31), 2 ** 31 - 1], uint: [0, 2 ** 32 - 1], bool: [0, 1] };

function rangeOf(tag: Tag, { glslName, signature }: CompiledFunction): Contract['ranges'][number] {
  // Words after the two numbers are a remark.
  const [name, ...ends] = tag.text.split(' ');
  const [min, max] = [numberOf(ends[0]), numberOf(ends[1])];
  if (![min, max].every((end) => Number.isFinite(Math.fround(end)))) {
    refuse(tag, '@range takes a parameter and two finite numbers, as in "@range depth 0 1"');
  }
  if (min > max) refuse(tag, `the range of ${name} is empty: put the smaller number first`);
  const inputs = inputsOf(signature);
  const leaves = namedLeaves(inputs).filter((leaf) => isInPart(leaf, name));
  if (leaves.length === 0) {
    const known = inputs.map((input) => input.name).join(', ') || 'none';
    refuse(tag, `${glslName} has no input ${name} that can take a range. Its inputs are: ${known}`);
  }
  for (const { scalar, name: leaf } of leaves) {
    if (scalar === 'float') continue;
    const [least, greatest] = INTEGER_LIMITS[scalar];
    if (Math.ceil(min) > Math.floor(max) || min < least || max > greatest) {
      refuse(tag, `${leaf} is of type ${scalar}: its range must hold a whole number and lie in ${least}..${greatest}`);
    }
  }
  return { name, min, max };
}

function choiceOf<Choice extends string>({ tags }: Header, name: string, choices: readonly Choice[]): Choice {
  const tag = tags.find((candidate) => candidate.name === name);
  if (!tag) return choices[0];
  const choice = choices.find((candidate) => candidate === tag.text.split(' ')[0]);
  return choice ?? refuse(tag, `@${name} takes one of: ${choices.join(', ')}`);
}

/** Reads the tags that say which arguments are valid. Throws an InputError at one that makes no sense. */
export function contractOf(compiled: CompiledFunction): Contract {
  const { header } = compiled;
  return {
    ranges: header.tags.filter(({ name }) => name === 'range').map((tag) => rangeOf(tag, compiled)),
    space: choiceOf(header, 'space', ['world', 'view', 'object']),
    camera: choiceOf(header, 'camera', ['any', 'perspective', 'symmetric']),
  };
}
