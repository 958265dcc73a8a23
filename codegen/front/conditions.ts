import { narrow, operations } from '../ir/operations.js';
import { BINARY_OPERATIONS } from '../ir/operators.js';
import { GlslError } from '../source/errors.js';
import { parseWholeExpression } from './expressions.js';
import { adviceOnName } from './hosts.js';
import type { Token } from './lexer.js';
import type { Macros } from './macros.js';
import type { SyntaxExpression } from './syntax.js';

/** `defined X` and `defined(X)` must be answered before X is expanded. */
function answerDefined(tokens: Token[], macros: Macros): Token[] {
  const result: Token[] = [];
  for (let i = 0; i < tokens.length; i++) {
    const token = tokens[i];
    if (token.text !== 'defined') {
      result.push(token);
      continue;
    }
    const bracketed = tokens[i + 1]?.text === '(';
    const name = tokens[i + (bracketed ? 2 : 1)];
    i += bracketed ? 3 : 1;
    if (name?.kind !== 'word' || (bracketed && tokens[i]?.text !== ')')) {
      throw new GlslError(token, 'defined takes the name of a macro');
    }
    result.push({ ...token, kind: 'number', text: macros.has(name.text) ? '1' : '0' });
  }
  return result;
}

function evaluate(node: SyntaxExpression): number {
  if (node.kind === 'literal' && (node.scalar === 'int' || node.scalar === 'uint')) return node.value | 0;
  if (node.kind === 'name') {
    const name = node.at.text;
    const advice = adviceOnName(name) || `. If your program defines it, add --define ${name}=value`;
    throw new GlslError(node.at, `${name} is not a macro${advice}, or test it with defined(${name})`);
  }
  if (node.kind === 'unary') {
    const value = evaluate(node.operand);
    return { '+': value, '-': -value | 0, '~': ~value, '!': Number(!value) }[node.operator];
  }
  if (node.kind !== 'binary') throw new GlslError(node.at, 'a preprocessor expression takes only integers');
  const left = evaluate(node.left);
  if (node.operator === '&&') return Number(left !== 0 && evaluate(node.right) !== 0);
  if (node.operator === '||') return Number(left !== 0 || evaluate(node.right) !== 0);
  const right = evaluate(node.right);
  if (right === 0 && '/%'.includes(node.operator)) throw new GlslError(node.at, 'division by zero');
  return narrow(operations[BINARY_OPERATIONS[node.operator]].evaluate(left, right, 0, 'int'), 'int');
}

/** Whether the expression of an `#if` or `#elif` holds. */
export function conditionHolds(directive: Token, tokens: Token[], macros: Macros): boolean {
  const expanded = macros.expand(answerDefined(tokens, macros));
  const end: Token = { ...(tokens.at(-1) ?? directive), kind: 'end', text: 'the end of the line' };
  return evaluate(parseWholeExpression([...expanded, end])) !== 0;
}
