import type { BinaryOperator, UnaryOperator } from '../ir/operators.js';
import { GlslError } from '../source/errors.js';
import { Cursor } from './cursor.js';
import { BUILT_IN_TYPES, isKeyword } from './keywords.js';
import { literalOf, type Token } from './lexer.js';
import type { SyntaxBrackets, SyntaxExpression } from './syntax.js';

const LOOSEST_FIRST = ['||', '^^', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'];
const PRECEDENCE = new Map(LOOSEST_FIRST.flatMap((group, level) => group.split(' ').map((text) => [text, level])));
const ASSIGNMENTS = new Set(['=', '+=', '-=', '*=', '/=', '%=', '<<=', '>>=', '&=', '^=', '|=']);

export function parseWholeExpression(tokens: Token[]): SyntaxExpression {
  const cursor = new Cursor(tokens);
  const expression = parseExpression(cursor);
  if (cursor.peek().kind !== 'end') throw cursor.unexpected('an operator');
  return expression;
}

export function parseExpression(cursor: Cursor): SyntaxExpression {
  const parts = [parseAssignment(cursor)];
  const at = cursor.peek();
  while (cursor.accept(',')) parts.push(parseAssignment(cursor));
  return parts.length === 1 ? parts[0] : { kind: 'sequence', at, parts };
}

export function parseAssignment(cursor: Cursor): SyntaxExpression {
  const outerDepth = cursor.depth;
  cursor.descend();
  let result = parseBinary(cursor, 0);
  const at = cursor.peek();
  if (cursor.accept('?')) {
    const whenTrue = parseExpression(cursor);
    cursor.expect(':');
    result = { kind: 'ternary', at, condition: result, whenTrue, whenFalse: parseAssignment(cursor) };
  } else if (ASSIGNMENTS.has(at.text)) {
    const operator = (cursor.take().text.slice(0, -1) || undefined) as BinaryOperator | undefined;
    result = { kind: 'assign', at, operator, target: result, value: parseAssignment(cursor) };
  }
  cursor.depth = outerDepth;
  return result;
}

export function parseBrackets(cursor: Cursor): SyntaxBrackets | undefined {
  const at = cursor.accept('[');
  if (!at) return undefined;
  const length = cursor.sees(']') ? undefined : parseExpression(cursor);
  cursor.expect(']');
  return { at, length };
}

function parseBinary(cursor: Cursor, loosest: number): SyntaxExpression {
  let left = parseUnary(cursor);
  for (;;) {
    const level = PRECEDENCE.get(cursor.peek().text);
    if (level === undefined || level < loosest) return left;
    // A chain such as a + b + c deepens the tree with no recursion here.
    cursor.descend();
    const at = cursor.take();
    const depth = cursor.depth;
    left = { kind: 'binary', at, operator: at.text as BinaryOperator, left, right: parseBinary(cursor, level + 1) };
    cursor.depth = depth;
  }
}

function parseUnary(cursor: Cursor): SyntaxExpression {
  const at = cursor.peek();
  const isIncrement = at.text === '++' || at.text === '--';
  if (!isIncrement && !(at.kind === 'symbol' && '+-!~'.includes(at.text))) return parsePostfix(cursor);
  cursor.take();
  cursor.descend();
  const operand = parseUnary(cursor);
  if (!isIncrement) return { kind: 'unary', at, operator: at.text as UnaryOperator, operand };
  return { kind: 'increment', at, operator: at.text === '++' ? '+' : '-', postfix: false, target: operand };
}

function parsePostfix(cursor: Cursor): SyntaxExpression {
  let base = parsePrimary(cursor);
  for (; ; cursor.descend()) {
    const at = cursor.peek();
    const brackets = parseBrackets(cursor);
    if (base.kind === 'name' && cursor.accept('(')) {
      base = { kind: 'call', at: base.at, brackets, args: parseArguments(cursor) };
    } else if (brackets) {
      if (!brackets.length) throw new GlslError(at, "expected an index between '[' and ']'");
      base = { kind: 'index', at, base, index: brackets.length };
    } else if (cursor.accept('.')) {
      base = parseMember(cursor, base);
    } else if (cursor.accept('++') || cursor.accept('--')) {
      base = { kind: 'increment', at, operator: at.text === '++' ? '+' : '-', postfix: true, target: base };
    } else {
      return base;
    }
  }
}

function parseMember(cursor: Cursor, base: SyntaxExpression): SyntaxExpression {
  const at = cursor.name();
  if (at.text !== 'length' || !cursor.accept('(')) return { kind: 'member', at, base };
  cursor.expect(')');
  return { kind: 'length', at, base };
}

function parseArguments(cursor: Cursor): SyntaxExpression[] {
  const args: SyntaxExpression[] = [];
  if (cursor.sees('void') && cursor.peek(1).text === ')') cursor.take();
  if (cursor.accept(')')) return args;
  do args.push(parseAssignment(cursor));
  while (cursor.accept(','));
  cursor.expect(')');
  return args;
}

function parsePrimary(cursor: Cursor): SyntaxExpression {
  const at = cursor.peek();
  if (cursor.accept('(')) {
    const inner = parseExpression(cursor);
    cursor.expect(')');
    return inner;
  }
  if (at.kind === 'number') return { kind: 'literal', at, ...literalOf(cursor.take()) };
  if (cursor.accept('true') || cursor.accept('false')) {
    return { kind: 'literal', at, scalar: 'bool', value: Number(at.text === 'true') };
  }
  if (at.kind !== 'word' || (isKeyword(at) && !BUILT_IN_TYPES.has(at.text))) {
    throw cursor.unexpected('an expression');
  }
  return { kind: 'name', at: cursor.take() };
}
