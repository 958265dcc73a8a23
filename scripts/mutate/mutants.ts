export interface Mutant {
  /** The whole file, with one token changed. */
  text: string;
  line: number;
  /** That line, with the change marked as in `a {< → <=} b`. */
  change: string;
}

const SWAPS: Record<string, string[]> = {
  '+': ['-'],
  '-': ['+'],
  '*': ['/'],
  '/': ['*'],
  '+=': ['-='],
  '*=': ['/='],
  '&=': ['|='],
  '&': ['|'],
  '|': ['&'],
  '<<': ['>>'],
  '>>': ['<<'],
  '!': [''],
  '&&': ['||'],
  '||': ['&&'],
  '<': ['<=', '>'],
  '>': ['>=', '<'],
  '<=': ['<', '>='],
  '>=': ['>', '<='],
  '==': ['!='],
  '!=': ['=='],
  lessThan: ['lessThanEqual', 'greaterThan'],
  greaterThan: ['greaterThanEqual', 'lessThan'],
  lessThanEqual: ['lessThan', 'greaterThanEqual'],
  greaterThanEqual: ['greaterThan', 'lessThanEqual'],
  equal: ['notEqual'],
  any: ['all'],
  all: ['any'],
  min: ['max'],
  max: ['min'],
  floor: ['ceil'],
  ceil: ['floor'],
  abs: [''],
  sqrt: [''],
  normalize: [''],
  transpose: [''],
  true: ['false'],
  false: ['true'],
  bmin: ['bmax'],
  bmax: ['bmin'],
  lo: ['hi'],
  hi: ['lo'],
  P00: ['P11'],
  P11: ['P00'],
};

const NEXT_COMPONENT: Record<string, string> = { x: 'y', y: 'x', z: 'y', w: 'z' };

/** Comments and directives come first, so that nothing inside them is taken for a token. */
const TOKEN =
  /\/\*[\s\S]*?\*\/|\/\/.*|#.*|\.[xyzw]{1,4}\b|\d+(?:\.\d*)?(?:e-?\d+)?\b|\w+|\+\+|--|<<|>>|&&|\|\||[-+*/<>=!&|]=?/g;

function replacementsOf(token: string): string[] {
  if (token.startsWith('.')) {
    const components = token.slice(1);
    const reversed = [...components].reverse().join('');
    const changed = components.slice(0, -1) + NEXT_COMPONENT[components.slice(-1)];
    return (reversed === components ? [changed] : [reversed, changed]).map((swizzle) => `.${swizzle}`);
  }
  if (/^\d+$/.test(token)) return [token === '0' ? '1' : String(Number(token) - 1)];
  // An allowance for rounding that is too small is far harder to see than one that is missing.
  if (/e-/.test(token)) return ['0.0', (Number(token) / 4).toExponential(2)];
  if (/^\d+[.e]/.test(token)) return [Number(token) === 0 ? '0.5' : '0.0'];
  return Object.hasOwn(SWAPS, token) ? SWAPS[token] : [];
}

/** Every way to change one sign, operator, comparison, swizzle, constant or paired name. Some will not compile. */
export function mutantsOf(source: string): Mutant[] {
  return [...source.matchAll(TOKEN)].flatMap(({ 0: token, index }) => {
    const [before, after] = [source.slice(0, index), source.slice(index + token.length)];
    const lines = before.split('\n');
    return replacementsOf(token).map((replacement) => ({
      text: before + replacement + after,
      line: lines.length,
      change: `${lines.at(-1)}{${token} → ${replacement}}${after.split('\n')[0]}`.trim(),
    }));
  });
}
