import type { Builder } from '../../ir/builder.js';
import type { Expression } from '../../ir/nodes.js';
import { FLOAT, type MatrixType, matrixOf, sameType, type Type } from '../../ir/types.js';
import { type Builtin, eachComponent } from './builtin.js';
import { dot } from './geometric.js';

// GLSL ES 3.00 §5.10 and §8.6. A matrix is a list of its columns.

type Columns = Expression[][];

export function columnsOf(scalars: Expression[], rows: number): Columns {
  return Array.from({ length: scalars.length / rows }, (_, i) => scalars.slice(i * rows, (i + 1) * rows));
}

function transpose(columns: Columns): Columns {
  return columns[0].map((_, row) => columns.map((column) => column[row]));
}

/** A vector is one row on the left, and one column on the right. */
export function matrixProduct(b: Builder, left: Expression[], leftType: Type, right: Expression[]): Expression[] {
  const rows = transpose(columnsOf(b.shareAll(left), leftType.kind === 'matrix' ? leftType.rows : 1));
  return columnsOf(b.shareAll(right), rows[0].length).flatMap((column) => rows.map((row) => dot(b, row, column)));
}

/** Cofactors by Laplace's expansion, with each minor computed once. */
class Cofactors {
  private readonly minors = new Map<string, Expression>();
  readonly indices: number[];

  constructor(
    private readonly b: Builder,
    private readonly matrix: Columns,
  ) {
    this.indices = matrix.map((_, i) => i);
  }

  private minor(columns: number[], rows: number[]): Expression {
    const { b, matrix } = this;
    if (columns.length === 1) return matrix[columns[0]][rows[0]];
    const key = `${columns} ${rows}`;
    let minor = this.minors.get(key);
    if (!minor) {
      const terms = rows.map((row) =>
        b.operation('multiply', matrix[columns[0]][row], this.minor(columns.slice(1), without(rows, row))),
      );
      minor = b.share(terms.reduce((sum, term, i) => b.operation(i % 2 ? 'subtract' : 'add', sum, term)));
      this.minors.set(key, minor);
    }
    return minor;
  }

  /** The signed products that a minor is the sum of. */
  private products(columns: number[], rows: number[]): Expression[] {
    const { b, matrix } = this;
    if (columns.length === 1) return [matrix[columns[0]][rows[0]]];
    return rows.flatMap((row, i) => {
      const entry = i % 2 ? b.operation('negate', matrix[columns[0]][row]) : matrix[columns[0]][row];
      return this.products(columns.slice(1), without(rows, row)).map((rest) => b.operation('multiply', entry, rest));
    });
  }

  /** A driver may expand along any row or column. The rounding of the plain sum of products covers them all. */
  private inAnyOrder(columns: number[], rows: number[]): Expression {
    const minor = this.minor(columns, rows);
    return columns.length < 3 ? minor : this.b.either(minor, () => this.b.chain('add', this.products(columns, rows)));
  }

  determinant(): Expression {
    return this.b.share(this.inAnyOrder(this.indices, this.indices));
  }

  cofactor(column: number, row: number): Expression {
    const minor = this.inAnyOrder(without(this.indices, column), without(this.indices, row));
    return (column + row) % 2 ? this.b.operation('negate', minor) : minor;
  }
}

function without(indices: number[], index: number): number[] {
  return indices.filter((other) => other !== index);
}

function ofOneMatrix(
  resultType: (type: MatrixType) => Type | undefined,
  stepsPerScalar: number,
  formula: (b: Builder, columns: Columns) => Expression[],
): Builtin {
  return {
    resultType: ([type, extra]) => (type?.kind === 'matrix' && !extra ? resultType(type) : undefined),
    stepsPerScalar,
    lower: (b, [scalars], [type]) => formula(b, columnsOf(b.shareAll(scalars), (type as MatrixType).rows)),
  };
}

export const matrices: Record<string, Builtin> = {
  matrixCompMult: {
    resultType: (types) =>
      types.length === 2 && types[0].kind === 'matrix' && sameType(types[0], types[1]) ? types[0] : undefined,
    lower: (b, args) => eachComponent(b, args, (x, y) => b.operation('multiply', x, y)),
  },
  outerProduct: {
    resultType([column, row, extra]) {
      if (extra || column?.kind !== 'vector' || row?.kind !== 'vector') return undefined;
      return column.scalar === 'float' && row.scalar === 'float' ? matrixOf(row.size, column.size) : undefined;
    },
    lower: (b, [column, row]) => matrixProduct(b, column, matrixOf(1, column.length), row),
  },
  transpose: ofOneMatrix(
    ({ columns, rows }) => matrixOf(rows, columns),
    0,
    (_, columns) => transpose(columns).flat(),
  ),
  determinant: ofOneMatrix(
    ({ columns, rows }) => (columns === rows ? FLOAT : undefined),
    10,
    (b, columns) => [new Cofactors(b, columns).determinant()],
  ),
  inverse: ofOneMatrix(
    (type) => (type.columns === type.rows ? type : undefined),
    36,
    (b, columns) => {
      const cofactors = new Cofactors(b, columns);
      const { indices } = cofactors;
      const determinant = cofactors.determinant();
      return indices.flatMap((column) =>
        indices.map((row) => b.operation('divide', cofactors.cofactor(row, column), determinant)),
      );
    },
  ),
};
