import type { BinaryOperator, UnaryOperator } from '../ir/operators.js';
import { BOOL, componentKind, matrixOf, sameType, type Type, vectorOf } from '../ir/types.js';

// GLSL ES 3.00 §5.9. Each rule gives the result's type, or nothing if the operands do not fit.

function isInteger(type: Type): boolean {
  return componentKind(type) === 'int' || componentKind(type) === 'uint';
}

function isNumeric(type: Type): boolean {
  return isInteger(type) || componentKind(type) === 'float';
}

export function isMatrixProduct(operator: BinaryOperator, left: Type, right: Type): boolean {
  const kinds = [left.kind, right.kind];
  return operator === '*' && kinds.includes('matrix') && !kinds.includes('scalar');
}

function productType(left: Type, right: Type): Type | undefined {
  if (left.kind === 'matrix' && right.kind === 'matrix') {
    return left.columns === right.rows ? matrixOf(right.columns, left.rows) : undefined;
  }
  if (left.kind === 'matrix' && right.kind === 'vector') {
    return left.columns === right.size ? vectorOf('float', left.rows) : undefined;
  }
  if (left.kind !== 'vector' || right.kind !== 'matrix') return undefined;
  return left.size === right.rows ? vectorOf('float', right.columns) : undefined;
}

function arithmeticType(operator: BinaryOperator, left: Type, right: Type): Type | undefined {
  if (!isNumeric(left) || componentKind(left) !== componentKind(right)) return undefined;
  if (isMatrixProduct(operator, left, right)) return productType(left, right);
  if (left.kind === 'scalar') return right;
  return right.kind === 'scalar' || sameType(left, right) ? left : undefined;
}

export function binaryType(operator: BinaryOperator, left: Type, right: Type): Type | undefined {
  switch (operator) {
    case '+':
    case '-':
    case '*':
    case '/':
      return arithmeticType(operator, left, right);
    case '%':
    case '&':
    case '|':
    case '^':
      return isInteger(left) ? arithmeticType(operator, left, right) : undefined;
    case '<<':
    case '>>': {
      const sameSize = left.kind === 'vector' && right.kind === 'vector' && left.size === right.size;
      return isInteger(left) && isInteger(right) && (right.kind === 'scalar' || sameSize) ? left : undefined;
    }
    case '==':
    case '!=':
      return sameType(left, right) && left.kind !== 'void' && left.kind !== 'sampler' ? BOOL : undefined;
    case '&&':
    case '||':
    case '^^':
      return sameType(left, BOOL) && sameType(right, BOOL) ? BOOL : undefined;
    default:
      return left.kind === 'scalar' && isNumeric(left) && sameType(left, right) ? BOOL : undefined;
  }
}

export function unaryType(operator: UnaryOperator, operand: Type): Type | undefined {
  const fits = operator === '!' ? sameType(operand, BOOL) : operator === '~' ? isInteger(operand) : isNumeric(operand);
  return fits ? operand : undefined;
}

/** What to add to an error about two types that differ. */
export function conversionAdvice(a: Type, b: Type): string {
  const mixesKinds = isNumeric(a) && isNumeric(b) && componentKind(a) !== componentKind(b);
  return mixesKinds ? '. GLSL ES converts nothing implicitly: write 1.0 for 1, or float(n)' : '';
}
