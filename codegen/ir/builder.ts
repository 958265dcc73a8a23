import { formatPlace, type Position, placeOf } from '../source/errors.js';
import { fold } from './fold.js';
import type { Expression, Origin, ScalarArray, Statement, Variable } from './nodes.js';
import type { OperationName } from './operations.js';
import { leavesOf, type ScalarKind, type Type } from './types.js';
import { treeSize } from './walk.js';

export type VariableRead = Extract<Expression, { kind: 'variable' }>;

/** Stands for the name of a variable that the GLSL does not name, until the IR is finished. */
export const TEMPORARY = '';
/** What it is called then, if nothing better was found. */
export const UNNAMED = 't';

/** Larger trees are split, which keeps lines of generated code readable and recursion shallow. */
const LARGEST_TREE = 8;

const FIXED_RESULTS: Partial<Record<OperationName, ScalarKind>> = {
  less: 'bool',
  lessEqual: 'bool',
  greater: 'bool',
  greaterEqual: 'bool',
  equal: 'bool',
  notEqual: 'bool',
  isNan: 'bool',
  isInfinite: 'bool',
  toFloat: 'float',
  toInt: 'int',
  toUint: 'uint',
  floatToBits: 'uint',
  floatFromBits: 'float',
  halfToBits: 'uint',
  halfFromBits: 'float',
};

/** The operations whose result GLSL leaves undefined for some operands. */
const PARTIAL: ReadonlySet<OperationName> = new Set([
  'divide',
  'remainder',
  'shiftLeft',
  'shiftRight',
  'sqrt',
  'inversesqrt',
  'pow',
  'log',
  'log2',
  'asin',
  'acos',
  'acosh',
  'atanh',
  'atan2',
  'toInt',
  'toUint',
]);

export function originOf(what: string, at: Position): Origin {
  return { what, place: formatPlace(placeOf(at)) };
}

/** A builder was given more statements than it may take. */
export class TooLarge extends Error {}

/** One variable per scalar, named as in `p_x`, `m_2_y` and `ray_origin_z`. */
export function leafVariables(name: string, type: Type): Variable[] {
  return leavesOf(type).map(({ scalar, path }) => {
    let parent = type;
    const parts = path.map((step) => {
      const isComponent = parent.kind === 'vector';
      if (parent.kind === 'struct') parent = parent.fields.find((field) => field.name === step)?.type ?? parent;
      else if (parent.kind === 'array') parent = parent.element;
      else if (parent.kind === 'matrix') parent = { kind: 'vector', scalar, size: parent.rows };
      return isComponent ? 'xyzw'[Number(step)] : step;
    });
    return { name: name === TEMPORARY ? name : [name, ...parts].join('_'), type: scalar };
  });
}

/** Collects the statements of one function. */
export class Builder {
  readonly variables: Variable[] = [];
  readonly arrays: ScalarArray[] = [];
  statements: Statement[] = [];
  /** How many more statements it takes. */
  room = Infinity;
  private source: { what: string; at: Position } | undefined;
  private labels = 0;
  private splitsTrees = true;

  /** `foldsAlways` is for constant expressions, whose value is needed even where it is rounded. */
  constructor(private readonly foldsAlways = false) {}

  variable(variable: Variable): VariableRead {
    return { kind: 'variable', type: variable.type, id: this.variables.push(variable) - 1 };
  }

  label(): number {
    return this.labels++;
  }

  emit(statement: Statement): void {
    if (--this.room < 0) throw new TooLarge();
    this.statements.push(statement);
  }

  /** Builds one operator or built-in of the source, so that its undefined results can be traced to it. */
  from<T>(what: string, at: Position, build: () => T): T {
    this.source = { what, at };
    const built = build();
    this.source = undefined;
    return built;
  }

  origin(): Origin | undefined {
    return this.source && originOf(this.source.what, this.source.at);
  }

  /** The statements that `build` emits, kept apart from those so far. */
  collect(build: () => void): Statement[] {
    const outer = this.statements;
    const inner: Statement[] = [];
    this.statements = inner;
    build();
    this.statements = outer;
    return inner;
  }

  /** The value as it is now, whatever is assigned later. */
  snapshot(value: Expression): Expression {
    if (value.kind === 'constant' || value.kind === 'undefined') return value;
    const temporary = this.variable({ name: TEMPORARY, type: value.type });
    this.emit({ kind: 'assign', target: temporary.id, value });
    return temporary;
  }

  /** The value in a form that can be used many times and is computed once. */
  share(value: Expression): Expression {
    return value.kind === 'variable' ? value : this.snapshot(value);
  }

  shareAll(values: Expression[]): Expression[] {
    return values.map((value) => this.share(value));
  }

  operation(name: OperationName, ...operands: Expression[]): Expression {
    const type = FIXED_RESULTS[name] ?? operands[name === 'select' ? 1 : 0].type;
    const result = fold(name, type, operands, this.foldsAlways);
    const convertsInteger = (name === 'toInt' || name === 'toUint') && operands[0].type !== 'float';
    if (result.kind === 'operation' && PARTIAL.has(name) && !convertsInteger) result.origin = this.origin();
    return this.splitsTrees && treeSize(result) >= LARGEST_TREE ? this.snapshot(result) : result;
  }

  /** Joins values from the left, as in a + b + c. */
  chain(name: OperationName, values: Expression[]): Expression {
    return values.reduce((left, right) => this.operation(name, left, right));
  }

  /** `value`, where a GPU may give `alternative` instead. The alternative emits nothing, as twins do not run it. */
  either(value: Expression, alternative: () => Expression): Expression {
    const { splitsTrees } = this;
    this.splitsTrees = false;
    const other = alternative();
    this.splitsTrees = splitsTrees;
    return other === value ? value : this.operation('either', value, other);
  }

  /** `value`, except that a GPU may give anything where `invalid` holds. */
  undefinedWhen(value: Expression, invalid: () => Expression): Expression {
    return this.either(value, () =>
      this.operation('select', invalid(), { kind: 'undefined', type: value.type, origin: this.origin() }, value),
    );
  }
}
