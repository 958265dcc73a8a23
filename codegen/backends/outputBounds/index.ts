import { closest } from 'fastest-levenshtein';
import { checkRanges, rangesOf, taggedRange } from '../../ir/ranges.js';
import { compileFile } from '../../lower/compile.js';
import { formatPlace, InputError } from '../../source/errors.js';
import { groupBy } from '../groupBy.js';
import { functionBounds } from './functionBounds.js';
import { inputRanges } from './inputs.js';
import type { ScalarBounds, ShaderBounds, ShaderBoundsOptions } from './types.js';

function pairsOf(scalars: ScalarBounds[]): ShaderBounds['bounds'][string] {
  const outputs = [...groupBy(scalars, ({ output }) => output)];
  return Object.fromEntries(
    outputs.map(([name, parts]) => [
      name,
      parts.map(({ low, high, stop }) => (stop === 'unbounded' ? null : [low, high])),
    ]),
  );
}

/**
 * Intervals that are sure to hold each output of a file's functions, over the ranges of their inputs and uniforms,
 * on any legal GPU. Throws an InputError if the file is faulty.
 */
export function shaderBounds(path: string, { only, budget, ...context }: ShaderBoundsOptions = {}): ShaderBounds {
  if (budget !== undefined && !(budget >= 1)) throw new InputError(`The budget must be 1 or more, not ${budget}.`);
  const program = compileFile(path, context);
  const isNamed = (...names: string[]): boolean => !only || names.some((name) => only.includes(name));
  const functions = program.functions.filter(
    ({ name, glslName, fromLibrary }) => (only || !fromLibrary) && isNamed(name, glslName),
  );
  const skipped = program.skipped.filter(({ name }) => isNamed(name));

  const known = [
    ...program.functions.flatMap(({ name, glslName }) => [name, glslName]),
    ...program.skipped.map(({ name }) => name),
  ];
  const unknown = only?.find((name) => !known.includes(name));
  if (unknown !== undefined && known.length > 0) {
    throw new InputError(`${path} has no function ${unknown}. Did you mean ${closest(unknown, known)}?`);
  }
  if (functions.length === 0) {
    const reasons = skipped.map(
      ({ name, reason, place }) => `${formatPlace(place)}: no bounds for ${name}: ${reason}.`,
    );
    throw new InputError([`${path}: it has no function that can be bounded.`, ...reasons].join('\n'));
  }

  checkRanges(program.functions, context);
  const assumed: ShaderBounds['assumed'] = {};
  const results = functions.map((compiled) => {
    // A bound that rested on a guess at the size of the scene would get visible things culled.
    const ranges = rangesOf(compiled, context).filter(({ source }) => source !== 'typical');
    for (const input of Object.values(inputRanges(compiled, ranges)).flat()) {
      const range = taggedRange(ranges, input);
      if (range?.source === 'host') assumed[range.name] = [range.min, range.max];
    }
    return [compiled.name, functionBounds(compiled, ranges, budget)] as const;
  });
  return {
    bounds: Object.fromEntries(results.map(([name, scalars]) => [name, pairsOf(scalars)])),
    scalars: results.flatMap(([, scalars]) => scalars),
    assumed,
    skipped,
  };
}
