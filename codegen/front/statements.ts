import { GlslError } from '../source/errors.js';
import type { Cursor } from './cursor.js';
import {
  acceptPrecisionStatement,
  parseDeclarator,
  parseQualifiers,
  parseType,
  parseVariables,
  startsDeclaration,
} from './declarations.js';
import { parseExpression } from './expressions.js';
import type { SyntaxCondition, SyntaxExpression, SyntaxStatement } from './syntax.js';

export function parseBraces(cursor: Cursor): SyntaxStatement[] {
  const opening = cursor.expect('{');
  const body: SyntaxStatement[] = [];
  const { defaults } = cursor;
  while (!cursor.accept('}')) {
    if (cursor.peek().kind === 'end') throw new GlslError(opening, "this '{' is never closed");
    body.push(parseStatement(cursor));
  }
  cursor.defaults = defaults;
  return body;
}

/** The body of an `if` or a loop. Its braces open no scope of their own. */
function parseBody(cursor: Cursor): SyntaxStatement[] {
  return cursor.sees('{') ? parseBraces(cursor) : [parseStatement(cursor)];
}

function parseStatement(cursor: Cursor): SyntaxStatement {
  const outerDepth = cursor.depth;
  cursor.descend();
  const statement = cursor.sees('{') ? { kind: 'block' as const, body: parseBraces(cursor) } : parseByKeyword(cursor);
  cursor.depth = outerDepth;
  return statement;
}

function parseByKeyword(cursor: Cursor): SyntaxStatement {
  const at = cursor.peek();
  if (cursor.accept('if')) {
    const condition = parseInBrackets(cursor, parseExpression);
    const whenTrue = parseBody(cursor);
    return { kind: 'if', condition, whenTrue, whenFalse: cursor.accept('else') ? parseBody(cursor) : [] };
  }
  if (cursor.accept('for')) {
    cursor.expect('(');
    const start = parseSimpleStatement(cursor);
    const condition = parseUpTo(cursor, ';', parseCondition);
    const step = parseUpTo(cursor, ')', parseExpression);
    return { kind: 'loop', at, start, condition, step, testsLast: false, body: parseBody(cursor) };
  }
  if (cursor.accept('while')) {
    const condition = parseInBrackets(cursor, parseCondition);
    return { kind: 'loop', at, condition, testsLast: false, body: parseBody(cursor) };
  }
  if (cursor.accept('do')) {
    const body: SyntaxStatement[] = [{ kind: 'block', body: parseBody(cursor) }];
    cursor.expect('while');
    const condition = parseInBrackets(cursor, parseExpression);
    cursor.expect(';');
    return { kind: 'loop', at, condition, testsLast: true, body };
  }
  if (cursor.accept('switch')) {
    return { kind: 'switch', selector: parseInBrackets(cursor, parseExpression), body: parseBraces(cursor) };
  }
  if (cursor.accept('case') || cursor.accept('default')) {
    const value = at.text === 'case' ? parseExpression(cursor) : undefined;
    cursor.expect(':');
    return { kind: 'case', at, value };
  }
  if (at.text === 'break' || at.text === 'continue' || at.text === 'discard') {
    cursor.take();
    cursor.expect(';');
    return { kind: at.text, at };
  }
  if (cursor.accept('return')) return { kind: 'return', at, value: parseUpTo(cursor, ';', parseExpression) };
  return parseSimpleStatement(cursor);
}

function parseSimpleStatement(cursor: Cursor): SyntaxStatement {
  if (cursor.accept(';') || acceptPrecisionStatement(cursor)) return { kind: 'block', body: [] };
  if (startsDeclaration(cursor)) return parseVariables(cursor);
  const expression: SyntaxExpression = parseExpression(cursor);
  cursor.expect(';');
  return { kind: 'expression', expression };
}

function parseCondition(cursor: Cursor): SyntaxCondition {
  if (!startsDeclaration(cursor)) return parseExpression(cursor);
  const [qualifiers, type, declarator] = [parseQualifiers(cursor), parseType(cursor), parseDeclarator(cursor)];
  if (!declarator.initializer) throw cursor.unexpected("'='");
  return { kind: 'variables', qualifiers, type, declarators: [declarator] };
}

function parseInBrackets<T>(cursor: Cursor, parse: (cursor: Cursor) => T): T {
  cursor.expect('(');
  const result = parse(cursor);
  cursor.expect(')');
  return result;
}

/** Something optional, and the token that closes it. */
function parseUpTo<T>(cursor: Cursor, closing: string, parse: (cursor: Cursor) => T): T | undefined {
  const result = cursor.sees(closing) ? undefined : parse(cursor);
  cursor.expect(closing);
  return result;
}
