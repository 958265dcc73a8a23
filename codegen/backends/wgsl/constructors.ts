import { typed } from '../../check/expressions.js';
import type { Checked } from '../../check/tree.js';
import { componentKind, type MatrixType, type ScalarKind, scalarCount, type Type, vectorOf } from '../../ir/types.js';
import { construct, element, range, swizzle, type Value } from './code.js';
import { scalar } from './constants.js';
import type { Frame } from './frame.js';

// GLSL's constructors convert, drop and regroup components by themselves. WGSL's do none of that.

function constructed(type: Type, arg: Checked): Checked {
  return typed({ kind: 'construct', args: [arg] }, type, arg.at, [arg]);
}

/** The same components, of another kind. Of a matrix, those that a vector can hold. */
export function converted(node: Checked, kind: ScalarKind): Checked {
  if (componentKind(node.type) === kind) return node;
  const plain = node.type.kind === 'matrix' ? constructed(vectorOf('float', 4), node) : node;
  return constructed(vectorOf(kind, scalarCount(plain.type)), plain);
}

/** A scalar in each component of a vector of the size of `like`. */
export function spread(node: Checked, like: Type): Checked {
  if (node.type.kind !== 'scalar' || like.kind !== 'vector') return node;
  return constructed(vectorOf(node.type.scalar, like.size), node);
}

export function columnsOf(matrix: Value, frame: Frame): Value[] {
  const whole = frame.shared(matrix);
  return range((matrix.type as MatrixType).columns).map((column) => element(whole, column));
}

/** Deals the components of the values out into `count` vectors or scalars of one type. */
function regrouped(values: Value[], type: Type, count: number, frame: Frame): Value[] {
  const size = scalarCount(type);
  const groups = range(count).map((): Value[] => []);
  let filled = 0;
  for (const value of values.flatMap((each) => (each.type.kind === 'matrix' ? columnsOf(each, frame) : each))) {
    const slots = range(scalarCount(value.type), filled).filter((slot) => slot < size * count);
    const reached = [...new Set(slots.map((slot) => Math.floor(slot / size)))];
    const whole = reached.length > 1 ? frame.shared(value) : value;
    for (const group of reached) {
      const lanes = slots.filter((slot) => Math.floor(slot / size) === group).map((slot) => slot - filled);
      groups[group].push(lanes.length === scalarCount(value.type) ? whole : swizzle(whole, lanes));
    }
    filled += scalarCount(value.type);
  }
  return groups.map((parts) =>
    parts.length === 1 && scalarCount(parts[0].type) === size ? parts[0] : construct(type, parts),
  );
}

/** What another matrix or a scalar does not give comes from the identity. */
function matrixFromOne(type: MatrixType, source: Value, frame: Frame): Value {
  const isScalar = source.type.kind === 'scalar';
  const given = isScalar ? [] : columnsOf(source, frame);
  const diagonal = isScalar ? frame.shared(source) : scalar('float', 1);
  const columns = range(type.columns).flatMap((column) => {
    const parts = given.slice(column, column + 1);
    const rest = range(type.rows).slice(parts.length > 0 ? scalarCount(parts[0].type) : 0);
    for (const row of rest) parts.push(row === column ? diagonal : scalar('float', 0));
    return regrouped(parts, vectorOf('float', type.rows), 1, frame);
  });
  return construct(type, columns);
}

/** A scalar, vector or matrix from values whose components are of its kind. */
export function assembled(type: Type, values: Value[], frame: Frame): Value {
  if (type.kind !== 'matrix') return regrouped(values, type, 1, frame)[0];
  if (values.length === 1 && values[0].type.kind !== 'vector') return matrixFromOne(type, values[0], frame);
  if (values.length === scalarCount(type) && values.every((value) => value.type.kind === 'scalar')) {
    return construct(type, values);
  }
  return construct(type, regrouped(values, vectorOf('float', type.rows), type.columns, frame));
}
