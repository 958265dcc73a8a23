import { formatPlace, type Position, placeOf } from '../source/errors.js';
import { constant, fold } from './fold.js';
import type { Expression, Origin, ScalarArray, Statement, Variable } from './nodes.js';
import type { OperationName } from './operations.js';
import { isLower, reduced } from './precision.js';
import { leavesOf, type PrecisionQualifier, type ReducedPrecision, type ScalarKind, type Type } from './types.js';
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

/** Odd, and with its bits well mixed, so that different paths through a shader get different keys. */
const PATH_FACTOR = constant('int', 0x9e3779b1 | 0);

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
  /** Set in code that may run in a quad: an int that stands for the calls and the trips of loops that led here. */
  path: Expression | undefined;
  private steps = 0;
  private source: { origin: Origin; precision?: ReducedPrecision } | undefined;
  private labels = 0;
  private splitsTrees = true;

  /**
   * @param mode Only `traced` gives each operation its precision and place. The last two are for constant expressions:
   *   `rounded` folds them even where a float is rounded.
   */
  constructor(private readonly mode: 'traced' | 'twin' | 'exact' | 'rounded') {}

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

  /** Builds one operator or built-in of the source. Its operations get that place and precision. */
  from<T>(what: string, at: Position, precision: PrecisionQualifier | undefined, build: () => T): T {
    if (this.mode !== 'traced') return build();
    const outer = this.source;
    this.source = { origin: originOf(what, at), precision: reduced(precision) };
    const built = build();
    this.source = outer;
    return built;
  }

  origin(): Origin | undefined {
    return this.source?.origin;
  }

  /** Values of one precision, as `what` gets them at another. */
  narrowed(
    values: Expression[],
    from: PrecisionQualifier | undefined,
    to: PrecisionQualifier | undefined,
    what: string,
    at: Position,
  ): Expression[] {
    if (this.mode !== 'traced' || !isLower(to, from)) return values;
    return this.from(what, at, to, () => values.map((value) => this.operation('narrow', value)));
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
    const rounds = type !== 'bool' && name !== 'select' && name !== 'either';
    const precision = rounds ? this.source?.precision : undefined;
    const result = fold(name, type, operands, this.mode === 'rounded', precision);
    if (this.source && result.kind === 'operation' && result.operands === operands) {
      result.origin = this.source.origin;
      if (precision) result.precision = precision;
    }
    return this.splitsTrees && treeSize(result) >= LARGEST_TREE ? this.snapshot(result) : result;
  }

  /** Joins values from the left, as in a + b + c. */
  chain(name: OperationName, values: Expression[]): Expression {
    return values.reduce((left, right) => this.operation(name, left, right));
  }

  /** `value`, where a GPU may give `alternative` instead. The alternative emits nothing, as only the intervals run it. */
  either(value: Expression, alternative: () => Expression): Expression {
    // A twin gives one value, and a constant expression needs one, even where GLSL leaves it undefined.
    if (this.mode === 'twin' || this.mode === 'rounded') return value;
    const { splitsTrees } = this;
    this.splitsTrees = false;
    const other = alternative();
    this.splitsTrees = splitsTrees;
    return other === value ? value : this.operation('either', value, other);
  }

  /** `value`, except that a GPU may give anything where `invalid` holds. */
  undefinedWhen(value: Expression, invalid: () => Expression, origin = this.origin()): Expression {
    return this.either(value, () =>
      this.operation('select', invalid(), { kind: 'undefined', type: value.type, origin }, value),
    );
  }

  /** The path to a new derivative, call or loop. */
  nextPath(): Expression {
    return fold('add', 'int', [nextTrip(this.path ?? constant('int', 0)), constant('int', ++this.steps)]);
  }

  /** Emits the loop that `build` gives. If anything in it asks for a path, each trip has its own. */
  loop(label: number, origin: Origin, build: () => void): void {
    const [outer, first] = [this.path, this.path && this.nextPath()];
    const [trip, steps] = [outer && this.variable({ name: 'trip', type: 'int' }), this.steps];
    this.path = trip;
    const body = this.collect(build);
    this.path = outer;
    if (first && trip && this.steps > steps) {
      this.emit({ kind: 'assign', target: trip.id, value: first });
      body.push({ kind: 'assign', target: trip.id, value: nextTrip(trip) });
    }
    this.emit({ kind: 'loop', label, body, origin });
  }

  derivative(name: 'dFdx' | 'dFdy', value: Expression): Expression {
    // A statement, so that no branch of a `select` can leave a pixel's neighbours without its value.
    return this.snapshot(this.operation(name, value, this.nextPath()));
  }

  /** What `build` gives where the pixel runs with its neighbours, and `otherwise` where it runs alone or is a vertex. */
  inQuad(build: () => Expression, otherwise: Expression): Expression {
    if (!this.path) return otherwise;
    const result = this.variable({ name: TEMPORARY, type: otherwise.type });
    const [whenTrue, whenFalse] = [build, () => otherwise].map((arm) =>
      this.collect(() => this.emit({ kind: 'assign', target: result.id, value: arm() })),
    );
    this.emit({ kind: 'if', condition: IN_QUAD, whenTrue, whenFalse });
    return result;
  }
}

export const IN_QUAD = fold('inQuad', 'bool', [constant('bool', 0)]);

function nextTrip(path: Expression): Expression {
  return fold('multiply', 'int', [path, PATH_FACTOR]);
}
