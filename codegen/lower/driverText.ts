import type { CheckedUnit } from '../check/check.js';
import type { Token } from '../front/lexer.js';
import type { Shader } from '../front/parseShader.js';
import type { SyntaxFunction, TopLevel } from '../front/syntax.js';

/** A declaration and all that it needs, in the order of the source. */
function withNeeds(definition: TopLevel, { needs }: CheckedUnit): TopLevel[] {
  const wanted = new Set([definition]);
  for (const declaration of wanted) for (const needed of needs.get(declaration) ?? []) wanted.add(needed);
  return [...needs.keys()].filter((declaration) => wanted.has(declaration));
}

/** The tokens from the `=` after a declared name to the end of its initializer. */
function initializerOf(name: Token, tokens: Token[]): Token[] {
  const start = tokens.findIndex(({ text }, i) => text === '=' && i > tokens.indexOf(name));
  let end = start;
  for (let depth = 0; depth > 0 || !/^[,;]$/.test(tokens[end].text); end++) {
    depth += Number(tokens[end].text === '(') - Number(tokens[end].text === ')');
  }
  return tokens.slice(start, end);
}

/**
 * The GLSL that a driver gets for one function. WebGL lets a global in 1.00 start from a uniform, and 3.00 does not, so
 * such initializers move into a function.
 */
export function driverText(definition: TopLevel, checked: CheckedUnit, { dialect, textOf }: Shader): string {
  const late = dialect.isStrict ? [] : checked.globals.filter(({ global }) => global && !global.initializer.isConstant);
  const names = new Set(late.map(({ at }) => at));
  const assignments: Token[][] = [];
  const declarations = withNeeds(definition, checked).map((topLevel) => {
    const { declaration, tokens } = topLevel;
    const declared = declaration.kind === 'variables' ? declaration.declarators.map(({ at }) => at) : [];
    const moved = declared.filter((at) => names.has(at)).map((at) => [at, ...initializerOf(at, tokens)]);
    assignments.push(...moved);
    const dropped = new Set(moved.flatMap((assignment) => assignment.slice(1)));
    return moved.length > 0 ? { ...topLevel, tokens: tokens.filter((token) => !dropped.has(token)) } : topLevel;
  });
  const { text: name, driverName } = (definition.declaration as SyntaxFunction).at;
  const text = textOf(declarations) + (driverName ? `#define ${name} ${driverName}\n` : '');
  if (assignments.length === 0) return text;
  const body = assignments.map((tokens) => `${tokens.map((token) => token.text).join(' ')};`);
  return `${text}#define ck_startsGlobals\nvoid ck_startGlobals() { ${body.join(' ')} }\n`;
}
