import type { Token } from '../../../codegen/front/lexer.js';
import type { CompiledFunction } from '../../../codegen/ir/program.js';
import type { Stage } from '../../shared/gpu.js';

/** Each lookup that may take a bias, and how many arguments it has then. */
const ARGUMENTS_WITH_BIAS = new Map([
  ['texture', 3],
  ['textureProj', 3],
  ['textureOffset', 4],
  ['textureProjOffset', 4],
]);

function countArguments(tokens: Token[], open: number): number {
  let count = 1;
  for (let i = open + 1, depth = 1; depth > 0; i++) {
    const { text } = tokens[i];
    if (text === '(') depth++;
    else if (text === ')') depth--;
    else if (text === ',' && depth === 1) count++;
  }
  return count;
}

function passesBias(tokens: Token[]): boolean {
  return tokens.some(
    ({ text }, i) =>
      ARGUMENTS_WITH_BIAS.has(text) &&
      tokens[i + 1].text === '(' &&
      countArguments(tokens, i + 1) === ARGUMENTS_WITH_BIAS.get(text),
  );
}

/** The one stage of WebGL2 that a function belongs in, if it does not suit both. */
export function stagesOf(
  { glslName, symbol, needsFragment }: CompiledFunction,
  ofFile: Stage,
  filters: boolean,
): Stage[] | undefined {
  if (needsFragment) return ['fragment'];
  if (glslName === 'main') return [ofFile];
  if (!filters) return undefined;
  const reached = new Set([symbol]);
  for (const { callees } of reached) for (const callee of callees.keys()) reached.add(callee);
  const declarations = [...reached].flatMap((each) => each.declarations);
  return declarations.some(({ tokens }) => passesBias(tokens)) ? ['fragment'] : undefined;
}
