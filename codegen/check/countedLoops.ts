import { constant } from '../ir/fold.js';
import { narrow, operations } from '../ir/operations.js';
import { BINARY_OPERATIONS } from '../ir/operators.js';
import { typeName } from '../ir/types.js';
import { evaluateConstant } from '../lower/constants.js';
import type { Checked, CheckedLoop, CheckedStatement } from './tree.js';

const MOST_UNROLLED_TRIPS = 32;

/** Recognises `for (int i = a; i < b; i += c)`, with constants and a body that leaves `i` alone. */
export function findCounter(start: CheckedStatement[], { condition, step }: CheckedLoop): CheckedLoop['counter'] {
  const [declaration] = start;
  if (start.length !== 1 || declaration.kind !== 'declare' || !declaration.initializer?.isConstant) return undefined;
  const { symbol } = declaration;
  const isCounter = (node: Checked): boolean => node.kind === 'variable' && node.symbol === symbol;
  if (typeName(symbol.type) !== 'int' || symbol.writes !== 1) return undefined;
  if (condition?.kind !== 'binary' || !isCounter(condition.left) || !condition.right.isConstant) return undefined;
  if (step?.kind !== 'assign' || !step.operator || !isCounter(step.target) || !step.value.isConstant) return undefined;

  const [[first], [limit], [stride]] = [declaration.initializer, condition.right, step.value].map(evaluateConstant);
  const goesOn = operations[BINARY_OPERATIONS[condition.operator]].evaluate;
  const advance = operations[BINARY_OPERATIONS[step.operator]].evaluate;
  const values: number[] = [];
  for (let i = first; goesOn(i, limit, 0, 'int'); i = narrow(advance(i, stride, 0, 'int'), 'int')) {
    if (values.push(i) > MOST_UNROLLED_TRIPS) return undefined;
  }
  symbol.counts = values;
  return { symbol, values: values.map((value) => constant('int', value)) };
}
