import type { CompiledFunction, Header } from '../../../codegen/ir/program.js';
import { type RangeContext, rangesOf, refuseTag } from '../../../codegen/ir/ranges.js';
import type { Contract } from '../../shared/plan.js';

/** The word of the first tag of that name. */
function choiceOf<Choice extends string>(headers: Header[], name: string, choices: Choice[]): Choice | undefined {
  const tag = headers.flatMap(({ tags }) => tags).find((candidate) => candidate.name === name);
  if (!tag) return undefined;
  const choice = choices.find((candidate) => candidate === tag.text.split(' ')[0]);
  return choice ?? refuseTag(tag, `@${name} takes one of: ${choices.join(', ')}`);
}

/**
 * Reads the tags that say which arguments are valid. Throws an InputError at one that makes no sense.
 * @param filters Whether the function reads any texture through a filter.
 */
export function contractOf(compiled: CompiledFunction, filters: boolean, context: RangeContext): Contract {
  const { header, signature, state } = compiled;
  const samplers = [...signature.parameters.map((parameter) => ({ parameter, header })), ...state]
    .filter(({ parameter }) => parameter.type.kind === 'sampler')
    .map((sampler) => ({
      filter: choiceOf([sampler.header, header], 'filter', ['nearest', 'linear']) ?? (filters ? 'linear' : 'nearest'),
      wrap: choiceOf([sampler.header, header], 'wrap', ['clamp', 'repeat', 'mirror']),
      hasMipmaps: choiceOf([sampler.header, header], 'mipmaps', ['on', 'off']) !== 'off',
    }));
  return {
    ranges: rangesOf(compiled, context),
    space: choiceOf([header], 'space', ['world', 'view', 'object']) ?? 'world',
    camera: choiceOf([header], 'camera', ['any', 'perspective', 'symmetric']) ?? 'any',
    samplers,
  };
}
