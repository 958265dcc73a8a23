import { fixedPrecision, highestPrecision } from '../check/precision.js';
import type { Checked, FunctionSymbol, VariableSymbol } from '../check/tree.js';
import type { Token } from '../front/lexer.js';
import { type Builder, originOf, TEMPORARY } from '../ir/builder.js';
import { constant } from '../ir/fold.js';
import type { Expression, Statement } from '../ir/nodes.js';
import { operations } from '../ir/operations.js';
import type { BinaryOperator } from '../ir/operators.js';
import { reduced } from '../ir/precision.js';
import { componentKind, elementsOf, type Parameter, type PrecisionQualifier, scalarCount } from '../ir/types.js';
import { allocate, elementOf, inConstants, type Location, partOf, readAll, writeAll } from './locations.js';
import { applyBinary, construct } from './values.js';

type Node<Kind> = Extract<Checked, { kind: Kind }>;
type Receiver = Pick<Parameter, 'direction' | 'precision'>;

/** What expressions need from the function around them. */
export interface Surroundings {
  locate(symbol: VariableSymbol): Location;
  readonly inlinesCalls?: boolean;
  /**
   * Takes each parameter's scalars, none for an `out`, and gives those of `outputsOf(signature)`.
   * @param inPlace Locations that the callee works on directly. Those parameters are not among the outputs.
   */
  call(callee: FunctionSymbol, args: Expression[][], inPlace: (Location | undefined)[]): Expression[];
}

const UNARY_OPERATIONS = { '-': 'negate', '!': 'not', '~': 'bitNot' } as const;

/** GLSL copies an `inout` argument in and out. That cannot show if each is a local variable that nothing else writes. */
function mayTellCopies(args: Checked[], targets: (Location | undefined)[]): boolean {
  const isLocal = (arg: Checked): boolean => arg.kind === 'variable' && !arg.symbol.storage && !arg.symbol.global;
  return args.some((arg, i) => arg.hasEffects || (targets[i] && !(isLocal(arg) && targets.indexOf(targets[i]) === i)));
}

/** Whether it is part of a constant whose 32-bit value stands in for it. */
function isInlinedConstant(node: Checked): boolean {
  if (node.kind === 'part' || node.kind === 'index') return isInlinedConstant(node.base);
  return node.kind === 'variable' && node.symbol.exactValue !== undefined;
}

/**
 * Turns checked expressions into scalars. The scalars are trees that read variables when they are used,
 * so one is saved first wherever something to its right assigns.
 */
export class ExpressionLowering {
  constructor(
    private readonly builder: Builder,
    private readonly surroundings: Surroundings,
  ) {}

  scalars(node: Checked): Expression[] {
    const { builder } = this;
    switch (node.kind) {
      case 'literal':
        return [constant(componentKind(node.type) ?? 'float', node.value)];
      case 'variable':
      case 'part':
      case 'index': {
        if (node.type.kind === 'sampler') return [this.locate(node).read(0, 'int')];
        const values = readAll(this.locate(node), node.type);
        return isInlinedConstant(node)
          ? builder.narrowed(values, 'highp', node.precision, node.at.text, node.at)
          : values;
      }
      case 'construct': {
        const { type, args } = node;
        const values = this.inOrder(args).values.map((scalars, i) =>
          this.narrowed(scalars, args[i], type.kind === 'struct' ? type.fields[i].precision : node.precision),
        );
        return this.from(node, () => construct(builder, type, values, typesOf(args)));
      }
      case 'unary': {
        const { operator } = node;
        const operand = this.scalars(node.operand);
        if (operator === '+') return operand;
        return this.from(node, () => operand.map((x) => builder.operation(UNARY_OPERATIONS[operator], x)));
      }
      case 'binary': {
        const operands = [node.left, node.right];
        if (node.operator === '&&' || node.operator === '||') return this.shortCircuit(node);
        return this.binary(node.operator, node.at, node.precision, operands, this.inOrder(operands).values);
      }
      case 'assign':
        return this.assign(node);
      case 'ternary':
        return this.ternary(node);
      case 'sequence':
        return node.parts.map((part) => this.scalars(part))[node.parts.length - 1];
      case 'builtin':
        return this.builtin(node);
      case 'call':
        return this.call(node, node.callee.signature.parameters, (values, inPlace) =>
          this.surroundings.call(node.callee, values, inPlace),
        );
    }
  }

  /** Its scalars, as they are stored in something of that precision, which `at` names. */
  scalarsAt(node: Checked, precision: PrecisionQualifier | undefined, at: Token): Expression[] {
    return this.narrowed(this.scalars(node), node, precision, at);
  }

  private narrowed(
    values: Expression[],
    node: Checked,
    to: PrecisionQualifier | undefined,
    at = node.at,
  ): Expression[] {
    return values[0]?.type === 'bool' ? values : this.builder.narrowed(values, node.precision, to, at.text, at);
  }

  private from<T>({ at, precision }: Checked, build: () => T): T {
    return this.builder.from(at.text, at, precision, build);
  }

  private binary(
    operator: BinaryOperator,
    at: Token,
    precision: PrecisionQualifier | undefined,
    operands: Checked[],
    scalars: Expression[][],
  ): Expression[] {
    const values = reduced(precision) ? scalars.map((each, i) => this.narrowed(each, operands[i], precision)) : scalars;
    return this.builder.from(operator, at, precision, () =>
      applyBinary(this.builder, operator, values, typesOf(operands)),
    );
  }

  private builtin(node: Node<'builtin'>): Expression[] {
    const { builder } = this;
    const { builtin, args, at } = node;
    // Where the result has a precision of its own, as a texel has, the arguments keep theirs.
    const precision = fixedPrecision(node) ? undefined : reduced(node.precision);
    const parameters = args.map(
      (_, i): Receiver => ({ direction: builtin.writesLast && i === args.length - 1 ? 'out' : 'in', precision }),
    );
    return this.call(node, parameters, (scalars) => {
      const values = scalars.map((each, i) => this.narrowed(each, args[i], precision));
      const results = builder.from(at.text, at, precision, () => builtin.lower(builder, values, typesOf(args)));
      return builder.narrowed(results, precision, node.precision, at.text, at);
    });
  }

  private saved(values: Expression[]): Expression[] {
    return values.map((value) => this.builder.snapshot(value));
  }

  /** Evaluates operands from left to right. Those that are written are located in their turn too. */
  private inOrder(
    operands: Checked[],
    directions: Parameter['direction'][] = [],
  ): { values: Expression[][]; targets: (Location | undefined)[] } {
    const lastEffect = operands.findLastIndex(({ hasEffects }) => hasEffects);
    const targets: (Location | undefined)[] = [];
    const values = operands.map((operand, i) => {
      const direction = directions[i] ?? 'in';
      const target = direction === 'in' ? undefined : this.locate(operand);
      targets.push(target);
      if (direction === 'out') return [];
      const scalars = target ? readAll(target, operand.type) : this.scalars(operand);
      return i < lastEffect ? this.saved(scalars) : scalars;
    });
    return { values, targets };
  }

  private locate(node: Checked): Location {
    const { builder } = this;
    if (node.kind === 'variable') return this.surroundings.locate(node.symbol);
    if (node.kind === 'part') return partOf(this.locate(node.base), node.slots);
    if (node.kind !== 'index') {
      const scalars = this.scalars(node);
      if (node.isConstant && scalars.every(({ kind }) => kind === 'constant')) {
        return inConstants(builder, 'table', node.type, scalars);
      }
      // Copied, since a swizzle may repeat a scalar and an index may assign.
      const location = allocate(builder, TEMPORARY, node.type);
      writeAll(builder, location, scalars);
      return location;
    }
    const whole = this.locate(node.base);
    const [index] = this.scalars(node.index);
    const count = elementsOf(node.base.type)?.count ?? 1;
    const isInside = node.index.kind === 'variable' && node.index.symbol.counts?.every((i) => i >= 0 && i < count);
    if (isInside && whole.shift && index.kind === 'variable') {
      return whole.shift(builder.operation('multiply', index, constant('int', scalarCount(node.type))));
    }
    return elementOf(builder, whole, index, count, scalarCount(node.type), originOf('[]', node.at));
  }

  private assign(node: Node<'assign'>): Expression[] {
    const operands = [node.target, node.value];
    const { values, targets } = this.inOrder(operands, [node.operator ? 'inout' : 'out']);
    const target = targets[0] as Location;
    const old = node.givesOld ? this.saved(values[0]) : undefined;
    const { operator, at } = node;
    const precision = operator ? highestPrecision(operands) : node.value.precision;
    const result = operator ? this.binary(operator, at, precision, operands, values) : values[1];
    writeAll(this.builder, target, this.builder.narrowed(result, precision, node.precision, at.text, at));
    return old ?? readAll(target, node.type);
  }

  private call(
    node: Node<'call' | 'builtin'>,
    parameters: Receiver[],
    run: (values: Expression[][], inPlace: (Location | undefined)[]) => Expression[],
  ): Expression[] {
    const directions = parameters.map(({ direction }) => direction);
    const { values, targets } = this.inOrder(node.args, directions);
    if (!targets.some(Boolean)) return run(values, []);
    const needsCopies = !this.surroundings.inlinesCalls || mayTellCopies(node.args, targets);
    const isSame = (i: number): boolean =>
      directions[i] === 'inout' && parameters[i].precision === reduced(node.args[i].precision);
    const inPlace = needsCopies ? [] : targets.map((target, i) => (isSame(i) ? target : undefined));
    const outputs = this.saved(run(values, inPlace));
    const result = outputs.splice(0, scalarCount(node.type));
    for (const [i, target] of targets.entries()) {
      if (!target || inPlace[i]) continue;
      const { type, precision, at } = node.args[i];
      const written = outputs.splice(0, scalarCount(type));
      writeAll(this.builder, target, this.builder.narrowed(written, parameters[i].precision, precision, at.text, at));
    }
    return result;
  }

  private shortCircuit({ operator, left, right }: Node<'binary'>): Expression[] {
    const [condition] = this.scalars(left);
    const isAnd = operator === '&&';
    const decided = (): Expression[] => [constant('bool', Number(!isAnd))];
    const rest = (): Expression[] => this.scalars(right);
    const combine = (a: Expression[], b: Expression[]): Expression[] => [
      this.builder.operation(isAnd ? 'and' : 'or', condition, (isAnd ? a : b)[0]),
    ];
    return this.choose(condition, isAnd ? [rest, decided] : [decided, rest], right.hasEffects, combine);
  }

  private ternary({ condition, whenTrue, whenFalse, type, precision }: Node<'ternary'>): Expression[] {
    const [tested] = this.scalars(condition);
    const test = scalarCount(type) > 1 ? this.builder.share(tested) : tested;
    const arms = [whenTrue, whenFalse].map((arm) => () => this.scalarsAt(arm, precision, arm.at));
    const combine = (a: Expression[], b: Expression[]): Expression[] =>
      a.map((value, i) => this.builder.operation('select', test, value, b[i]));
    return this.choose(test, arms, whenTrue.hasEffects || whenFalse.hasEffects, combine);
  }

  /** One of two arms. Plain arithmetic is computed for both and combined; anything more needs a branch. */
  private choose(
    condition: Expression,
    arms: (() => Expression[])[],
    hasEffects: boolean,
    combine: (whenTrue: Expression[], whenFalse: Expression[]) => Expression[],
  ): Expression[] {
    const { builder } = this;
    if (condition.kind === 'constant') return arms[condition.value ? 0 : 1]();
    const values: Expression[][] = [];
    const [whenTrue, whenFalse] = arms.map((arm) => builder.collect(() => values.push(arm())));
    const statements = [...whenTrue, ...whenFalse];
    if (!hasEffects && statements.every(isPlainArithmetic)) {
      for (const statement of statements) builder.emit(statement);
      return combine(values[0], values[1]);
    }
    const result = values[0].map(({ type }) => builder.variable({ name: TEMPORARY, type }));
    for (const [i, { id }] of result.entries()) {
      whenTrue.push({ kind: 'assign', target: id, value: values[0][i] });
      whenFalse.push({ kind: 'assign', target: id, value: values[1][i] });
    }
    builder.emit({ kind: 'if', condition, whenTrue, whenFalse });
    return result;
  }
}

/** A derivative is not: it depends on which of a quad's pixels take it. */
function isPlainArithmetic(statement: Statement): boolean {
  if (statement.kind !== 'assign') return false;
  return statement.value.kind !== 'operation' || !operations[statement.value.name].readsQuad;
}

function typesOf(nodes: Checked[]): Checked['type'][] {
  return nodes.map(({ type }) => type);
}
