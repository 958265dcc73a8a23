import { GlslError } from '../source/errors.js';
import { Cursor } from './cursor.js';
import {
  acceptPrecisionStatement,
  parseDeclarator,
  parseMembers,
  parseParameters,
  parseQualifiers,
  parseType,
  parseVariables,
} from './declarations.js';
import type { DefaultPrecisions } from './dialect.js';
import type { Token } from './lexer.js';
import { parseBraces } from './statements.js';
import type { SyntaxBlock, TopLevel } from './syntax.js';

function parseUniformBlock(cursor: Cursor): SyntaxBlock {
  const at = cursor.name();
  const members = parseMembers(cursor);
  const instance = cursor.sees(';') ? undefined : parseDeclarator(cursor);
  cursor.expect(';');
  const visible = instance ? [instance] : members.flatMap(({ declarators }) => declarators);
  return { kind: 'uniformBlock', at, members, instance, names: visible.map((declarator) => declarator.at) };
}

/** Gives nothing for a statement that declares nothing, such as `invariant gl_Position;`. */
function parseDeclaration(cursor: Cursor): TopLevel['declaration'] | undefined {
  if (cursor.accept(';')) return undefined;
  const qualifiers = parseQualifiers(cursor);
  const last = qualifiers.at(-1)?.text;
  if (last === 'invariant' && cursor.peek(1).text === ';') cursor.take();
  if (last && cursor.accept(';')) return undefined;
  if (last === 'uniform' && !cursor.sees('struct') && cursor.peek(1).text === '{') return parseUniformBlock(cursor);

  const type = parseType(cursor);
  if (cursor.peek(1).text !== '(') return parseVariables(cursor, qualifiers, type);
  if (last) throw new GlslError(qualifiers[0], `a function cannot be '${qualifiers[0].text}'`);
  const at = cursor.name();
  const parameters = parseParameters(cursor);
  return {
    kind: 'function',
    at,
    returns: type,
    parameters,
    body: cursor.accept(';') ? undefined : parseBraces(cursor),
  };
}

/** Parses preprocessed GLSL ES 3.00, in time and memory linear in its length. */
export function parse(tokens: Token[], defaults: DefaultPrecisions = {}): TopLevel[] {
  const cursor = new Cursor(tokens);
  cursor.defaults = defaults;
  const unit: TopLevel[] = [];
  let precisionStatements: Token[] = [];
  while (cursor.peek().kind !== 'end') {
    const start = cursor.index;
    if (acceptPrecisionStatement(cursor)) {
      precisionStatements.push(...tokens.slice(start, cursor.index));
      continue;
    }
    cursor.withoutPrecision = [];
    const declaration = parseDeclaration(cursor);
    if (!declaration) continue;
    const { index, withoutPrecision } = cursor;
    unit.push({ declaration, tokens: tokens.slice(start, index), withoutPrecision, precisionStatements });
    precisionStatements = [];
  }
  return unit;
}
