// GLSL's preprocessor, as far as shaders use it. What it cannot follow throws, and the shader then counts as unknown.
import { argumentsAt } from './ShaderText.js';

interface Macro {
  parameters?: string[];
  body: string;
}

/** The driver defines these. three.js has the same batching code with and without the extension. */
const PREDEFINED = { GL_ES: '1', GL_FRAGMENT_PRECISION_HIGH: '1', GL_ANGLE_multi_draw: '1', __VERSION__: '300' };

/** From the loosest to the tightest. */
const OPERATORS: Record<string, (a: number, b: number) => number | boolean>[] = [
  { '||': (a, b) => !!(a || b) },
  { '&&': (a, b) => !!(a && b) },
  { '==': (a, b) => a === b, '!=': (a, b) => a !== b },
  { '<': (a, b) => a < b, '>': (a, b) => a > b, '<=': (a, b) => a <= b, '>=': (a, b) => a >= b },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b },
];

function refuse(what: string): never {
  throw new SyntaxError(what);
}

/** Gives the code that the driver compiles: no comments, no dead branches, and every macro expanded. */
export function preprocess(source: string): string {
  const macros = new Map(Object.entries(PREDEFINED).map(([name, body]): [string, Macro] => [name, { body }]));
  const branches: { isLive: boolean; isDecided: boolean }[] = [];
  // Code and directives take turns.
  const parts = source
    .replace(/\\\r?\n/g, '')
    .replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, ' ')
    .split(/^[^\S\r\n]*#(.*)/m);
  let code = '';
  for (const [index, part] of parts.entries()) {
    const isLive = branches[branches.length - 1]?.isLive ?? true;
    if (index % 2 === 0) {
      if (isLive) code += expand(part, macros);
      continue;
    }
    const [, directive, rest] = /^\s*(\w*)\s*(.*)/.exec(part) as RegExpExecArray;
    if (directive.startsWith('if')) branches.push({ isLive: false, isDecided: !isLive });
    if (directive === 'endif') branches.pop();
    else if (/^(if|el)/.test(directive)) {
      const branch = branches[branches.length - 1] ?? refuse(`#${part}`);
      const condition = { ifdef: `defined ${rest}`, ifndef: `!defined ${rest}`, else: '1' }[directive] ?? rest;
      branch.isLive = !branch.isDecided && holds(condition, macros);
      branch.isDecided ||= branch.isLive;
    } else if (isLive && directive === 'undef') macros.delete(rest.trim());
    else if (isLive && directive === 'define') {
      const [, name, parameters, body] = /^(\w*)(\([^)]*\))?(.*)/.exec(rest) as RegExpExecArray;
      macros.set(name, { parameters: parameters === undefined ? undefined : (parameters.match(/\w+/g) ?? []), body });
    }
  }
  return code;
}

/** @param open The macros that are being expanded. None expands within itself. */
function expand(text: string, macros: Map<string, Macro>, open: string[] = []): string {
  const names = /\b[A-Za-z_]\w*/g;
  let [expanded, done] = ['', 0];
  for (let match = names.exec(text); match; match = names.exec(text)) {
    const [name] = match;
    const macro = macros.get(name);
    if (!macro || open.includes(name)) continue;
    let { parameters, body } = macro;
    if (body.includes('##')) refuse(`the macro ${name}`);
    if (parameters) {
      const next = text.slice(names.lastIndex).trimStart();
      // Its arguments may come from outside this text.
      if (!next) refuse(`the macro ${name}`);
      if (next[0] !== '(') continue;
      const { values, end } = argumentsAt(text, text.length - next.length);
      const given = values.map((value) => expand(value, macros, open));
      body = body.replace(/\w+/g, (word) => given[parameters.indexOf(word)] ?? word);
      names.lastIndex = end;
    }
    expanded += `${text.slice(done, match.index)} ${expand(body, macros, [...open, name])} `;
    done = names.lastIndex;
  }
  return expanded + text.slice(done);
}

function holds(condition: string, macros: Map<string, Macro>): boolean {
  // Which other names of these forms a driver defines is not known here.
  if (condition.match(/\b(GL_|__)\w+/g)?.some((name) => !macros.has(name))) refuse(`#if ${condition}`);
  const tested = condition.replace(/\bdefined\b\s*(?:\(\s*(\w+)\s*\)|(\w+))/g, (_, a, b) => ` ${+macros.has(a ?? b)} `);
  const tokens: string[] = expand(tested, macros).match(/\w+|[=!<>]=|&&|\|\||\S/g) ?? [];

  function operand(): number {
    const token = tokens.shift() ?? '';
    if (token === '!') return +!operand();
    if (token === '-') return -operand();
    if (token !== '(') return /^(0|[1-9]\d*|[A-Za-z_]\w*)$/.test(token) ? +token || 0 : refuse(`#if ${condition}`);
    const value = expression(0);
    return tokens.shift() === ')' ? value : refuse(`#if ${condition}`);
  }
  function expression(level: number): number {
    if (level === OPERATORS.length) return operand();
    let value = expression(level + 1);
    while (OPERATORS[level][tokens[0]])
      value = +OPERATORS[level][tokens.shift() as string](value, expression(level + 1));
    return value;
  }
  const value = expression(0);
  return tokens.length > 0 ? refuse(`#if ${condition}`) : value !== 0;
}
