import { takesPrecision } from '../ir/precision.js';
import { componentKind, type PrecisionQualifier, type Type } from '../ir/types.js';
import { GlslError } from '../source/errors.js';
import type { Cursor } from './cursor.js';
import { parseAssignment, parseBrackets } from './expressions.js';
import { BUILT_IN_TYPES, isKeyword, PRECISIONS, QUALIFIERS } from './keywords.js';
import type { Token } from './lexer.js';
import type { SyntaxDeclarator, SyntaxParameter, SyntaxType, SyntaxVariables } from './syntax.js';

const isQualifier = ({ text, legacy }: Token): boolean => !legacy && (QUALIFIERS.has(text) || PRECISIONS.has(text));

/** Needs no table of struct names: only a declaration starts `name name` or `name[…] name`. */
export function startsDeclaration(cursor: Cursor): boolean {
  const { kind, text } = cursor.peek();
  if (isQualifier(cursor.peek()) || text === 'struct') return true;
  if (kind !== 'word' || (isKeyword(cursor.peek()) && !BUILT_IN_TYPES.has(text))) return false;
  let ahead = 1;
  for (let open = 0; cursor.peek(ahead).kind !== 'end' && (open > 0 || cursor.peek(ahead).text === '['); ahead++) {
    if (cursor.peek(ahead).text === '[') open++;
    if (cursor.peek(ahead).text === ']') open--;
  }
  return cursor.peek(ahead).kind === 'word' || (BUILT_IN_TYPES.has(text) && cursor.peek(ahead).text === ';');
}

/** The type whose default precision holds for this one. */
function defaultKey(type: Type): string {
  return type.kind === 'sampler' ? type.name : componentKind(type) === 'float' ? 'float' : 'int';
}

/** Takes a statement such as `precision mediump float;` if one comes next, and sets that default. */
export function acceptPrecisionStatement(cursor: Cursor): boolean {
  if (!cursor.accept('precision')) return false;
  if (!PRECISIONS.has(cursor.peek().text)) throw cursor.unexpected('lowp, mediump or highp');
  cursor.take();
  const { at, brackets, precision } = parseType(cursor);
  const type = BUILT_IN_TYPES.get(at.text);
  if (!type || !precision || brackets || defaultKey(type) !== at.text) {
    throw new GlslError(at, `${at.text} has no default precision of its own. Name float, int or a sampler type`);
  }
  cursor.defaults = { ...cursor.defaults, [at.text]: precision };
  cursor.expect(';');
  return true;
}

const STORAGE = ['uniform', 'in', 'out', 'inout', 'attribute', 'varying'];

/** Qualifiers stand in this order, and at most one from each row. `layout` may be anywhere before the storage. */
const QUALIFIER_ORDER = [['invariant'], ['flat', 'smooth'], ['centroid', 'const'], STORAGE, [...PRECISIONS]];

const rankOf = ({ text }: Token): number => QUALIFIER_ORDER.findIndex((row) => row.includes(text));

/** The storage that each of these can qualify. */
const NEEDS_STORAGE: Record<string, string[]> = {
  invariant: ['out', 'varying'],
  flat: ['in', 'out', 'varying'],
  smooth: ['in', 'out', 'varying'],
  centroid: ['in', 'out', 'varying'],
};

function checkQualifiers(written: Token[]): void {
  const ranked = written.filter(({ text }) => text !== 'layout');
  for (const [i, token] of ranked.entries()) {
    const previous = ranked[i - 1];
    if (previous && rankOf(previous) >= rankOf(token)) {
      const fault = rankOf(previous) === rankOf(token) ? 'cannot go with' : 'must come before';
      throw new GlslError(token, `'${token.text}' ${fault} '${previous.text}'`);
    }
  }
  const storage = ranked.find(({ text }) => STORAGE.includes(text));
  if (!storage) return;
  for (const token of written) {
    const isMisplaced = token.text === 'layout' && written.indexOf(token) > written.indexOf(storage);
    if (isMisplaced) throw new GlslError(token, `'layout' must come before '${storage.text}'`);
    const allowed = token.text === 'const' ? ['in'] : NEEDS_STORAGE[token.text];
    if (allowed && !allowed.includes(storage.text)) {
      throw new GlslError(token, `'${token.text}' cannot go with '${storage.text}'`);
    }
  }
}

/** All but precision, which `parseType` reads. */
export function parseQualifiers(cursor: Cursor): Token[] {
  const qualifiers: Token[] = [];
  while (isQualifier(cursor.peek())) {
    const token = cursor.take();
    qualifiers.push(token);
    if (token.text !== 'layout') continue;
    cursor.expect('(');
    while (!cursor.sees(')') && !cursor.sees(';') && cursor.peek().kind !== 'end') cursor.take();
    cursor.expect(')');
  }
  checkQualifiers(qualifiers);
  return qualifiers.filter(({ text }) => QUALIFIERS.has(text));
}

export function parseMembers(cursor: Cursor): SyntaxVariables[] {
  const outerDepth = cursor.depth;
  cursor.descend();
  cursor.expect('{');
  const members: SyntaxVariables[] = [];
  do members.push(parseVariables(cursor));
  while (!cursor.accept('}'));
  cursor.depth = outerDepth;
  return members;
}

export function parseType(cursor: Cursor): SyntaxType {
  const at = cursor.peek();
  if (cursor.accept('struct')) {
    const name = cursor.sees('{') ? at : cursor.name();
    return { at: name, members: parseMembers(cursor), brackets: parseBrackets(cursor) };
  }
  const builtIn = BUILT_IN_TYPES.get(at.text);
  if (at.kind !== 'word' || (!builtIn && isKeyword(at))) throw cursor.unexpected('a type');
  const written = cursor.tokens[cursor.index - 1]?.text;
  const hasPrecision = PRECISIONS.has(written);
  if (!builtIn || !takesPrecision(builtIn)) {
    if (hasPrecision) throw new GlslError(at, `${at.text} takes no precision`);
    return { at: cursor.take(), brackets: parseBrackets(cursor) };
  }
  if (!hasPrecision) cursor.withoutPrecision.push(at);
  const precision = hasPrecision ? (written as PrecisionQualifier) : (cursor.defaults[defaultKey(builtIn)] ?? 'highp');
  return { at: cursor.take(), brackets: parseBrackets(cursor), precision };
}

export function parseDeclarator(cursor: Cursor): SyntaxDeclarator {
  const at = cursor.name();
  const brackets = parseBrackets(cursor);
  if (cursor.sees('[')) throw new GlslError(cursor.peek(), 'GLSL ES 3.00 has no arrays of arrays');
  if (cursor.sees('(')) throw new GlslError(at, `function ${at.text} cannot be declared here. Is a '}' missing above?`);
  return { at, brackets, initializer: cursor.accept('=') ? parseAssignment(cursor) : undefined };
}

export function parseVariables(
  cursor: Cursor,
  qualifiers: Token[] = parseQualifiers(cursor),
  type: SyntaxType = parseType(cursor),
): SyntaxVariables {
  const declarators: SyntaxDeclarator[] = [];
  if (!cursor.sees(';')) {
    do declarators.push(parseDeclarator(cursor));
    while (cursor.accept(','));
  }
  cursor.expect(';');
  return { kind: 'variables', qualifiers, type, declarators };
}

function parseParameter(cursor: Cursor): SyntaxParameter {
  const qualifiers = parseQualifiers(cursor);
  const spelled = qualifiers.map(({ text }) => text).join(' ');
  if (!['', 'in', 'out', 'inout', 'const', 'const in'].includes(spelled)) {
    throw new GlslError(qualifiers[0], `a parameter cannot be '${spelled}'`);
  }
  const type = parseType(cursor);
  const name = cursor.peek().kind === 'word' ? cursor.name() : undefined;
  const direction = spelled === 'out' || spelled === 'inout' ? spelled : 'in';
  return { name, type, brackets: parseBrackets(cursor), direction, readOnly: spelled.startsWith('const') };
}

export function parseParameters(cursor: Cursor): SyntaxParameter[] {
  const parameters: SyntaxParameter[] = [];
  cursor.expect('(');
  if (cursor.sees('void') && cursor.peek(1).text === ')') cursor.take();
  if (cursor.accept(')')) return parameters;
  do parameters.push(parseParameter(cursor));
  while (cursor.accept(','));
  cursor.expect(')');
  return parameters;
}
