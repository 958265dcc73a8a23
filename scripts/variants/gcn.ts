import type { Expression, IrFunction } from '../../codegen/ir/nodes.js';

interface Value {
  operation: string;
  operands: Value[];
  uses: number;
}

/** The operations of code with no branches, each with the number of times that its value is read. */
function valuesOf(ir: IrFunction): Value[] {
  const values: Value[] = [];
  const variables = new Map<number, Value>();
  function evaluate(node: Expression): Value {
    const known = node.kind === 'variable' ? variables.get(node.id) : undefined;
    if (node.kind !== 'operation') return known ?? { operation: 'input', operands: [], uses: 0 };
    const value = {
      operation: node.name === 'subtract' ? 'add' : node.name,
      operands: node.operands.map(read),
      uses: 0,
    };
    values.push(value);
    return value;
  }
  function read(node: Expression): Value {
    const value = evaluate(node);
    value.uses++;
    return value;
  }
  for (const statement of ir.body) {
    if (statement.kind === 'assign') variables.set(statement.target, evaluate(statement.value));
    else if (statement.kind === 'return') statement.values.forEach(read);
    else throw new Error(`${ir.name} has a statement of kind ${statement.kind}. Only straight code can be estimated.`);
  }
  return values;
}

/**
 * Instructions on AMD's GCN, as cmf028 counts them: a product fuses into the sum that it is a term of, min and max take
 * three operands, and abs is free.
 */
export function gcnInstructions(ir: IrFunction): number {
  const absorbed = new Set<Value>();
  function termsOf({ operation, operands }: Value): Value[] {
    return operands.flatMap((operand) => {
      if (operand.operation !== operation || operand.uses > 1) return operand;
      absorbed.add(operand);
      return termsOf(operand);
    });
  }
  function cost(value: Value): number {
    if (value.operation === 'abs' || value.operation === 'negate') return 0;
    if (value.operation === 'min' || value.operation === 'max') return Math.floor(termsOf(value).length / 2);
    if (value.operation !== 'add') return 1;
    const terms = termsOf(value);
    const products = terms.filter(({ operation, uses }) => operation === 'multiply' && uses === 1);
    for (const product of products) absorbed.add(product);
    return Math.max(terms.length - 1, products.length);
  }
  // Last first, so that a chain is met at its end.
  return valuesOf(ir).reduceRight((total, value) => total + (absorbed.has(value) ? 0 : cost(value)), 0);
}
