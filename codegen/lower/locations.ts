import type { VariableSymbol } from '../check/tree.js';
import { type Builder, leafVariables, originOf } from '../ir/builder.js';
import { constant, constantValue } from '../ir/fold.js';
import type { Expression, Origin, Statement } from '../ir/nodes.js';
import { componentKind, leavesOf, type ScalarKind, scalarCount, type Type } from '../ir/types.js';
import { visitReads } from '../ir/walk.js';

/** Where the scalars of a value are. Taking a part of one costs nothing, however large the whole. */
export interface Location {
  read(slot: number, type: ScalarKind): Expression;
  write(slot: number, value: Expression): void;
  /** The same location, further on by an offset known only at run time. Only arrays can do that. */
  shift?: (offset: Expression) => Location;
}

export function kindsOf(type: Type): ScalarKind[] {
  const kind = componentKind(type.kind === 'array' ? type.element : type);
  return kind ? Array(scalarCount(type)).fill(kind) : leavesOf(type).map(({ scalar }) => scalar);
}

/** Values that are already at hand. It can be written only if they are variables. */
export function inScalars(builder: Builder, scalars: Expression[]): Location {
  return {
    read: (slot) => scalars[slot],
    write(slot, value) {
      const target = scalars[slot];
      if (target.kind !== 'variable') throw new Error('the checker let an assignment to a value through');
      builder.emit({ kind: 'assign', target: target.id, value });
    },
  };
}

function inArray(builder: Builder, array: number, start: Expression): Location {
  const indexOf = (slot: number): Expression => builder.operation('add', start, constant('int', slot));
  return {
    read: (slot, type) => ({ kind: 'element', type, array, index: indexOf(slot) }),
    write: (slot, value) => builder.emit({ kind: 'store', array, index: indexOf(slot), value }),
    shift: (offset) => inArray(builder, array, builder.share(builder.operation('add', start, offset))),
  };
}

function holdsArray(type: Type): boolean {
  return type.kind === 'array' || (type.kind === 'struct' && type.fields.some((field) => holdsArray(field.type)));
}

/** Room for a variable. An array starts in memory; simplify turns it into variables if no index needs that. */
export function allocate(builder: Builder, name: string, type: Type): Location {
  if (holdsArray(type)) return inArray(builder, builder.arrays.push({ name, type }) - 1, constant('int', 0));
  return inScalars(
    builder,
    leafVariables(name, type).map((variable) => builder.variable(variable)),
  );
}

/** A variable outside the function, where it is in the twin's module. */
export function inModule(builder: Builder, { name, type, storage }: VariableSymbol): Location {
  return inArray(builder, builder.arrays.push({ name, type, storage }) - 1, constant('int', 0));
}

const tableValues = new WeakMap<Expression[], number[]>();

/** Constants, which become a table only if they are indexed at run time. */
export function inConstants(builder: Builder, name: string, type: Type, constants: Expression[]): Location {
  let table: Location | undefined;
  const shift = (offset: Expression): Location => {
    const values = tableValues.get(constants) ?? constants.map((leaf) => constantValue(leaf) ?? 0);
    tableValues.set(constants, values);
    table ??= inArray(builder, builder.arrays.push({ name, type, values }) - 1, constant('int', 0));
    return table.shift?.(offset) ?? table;
  };
  return { ...inScalars(builder, constants), shift: holdsArray(type) ? shift : undefined };
}

export function partOf(whole: Location, slots: number[] | { first: number }): Location {
  const slotOf = (slot: number): number => (Array.isArray(slots) ? slots[slot] : slots.first + slot);
  const { shift } = whole;
  return {
    read: (slot, type) => whole.read(slotOf(slot), type),
    write: (slot, value) => whole.write(slotOf(slot), value),
    shift: shift && !Array.isArray(slots) ? (offset) => partOf(shift(offset), slots) : undefined,
  };
}

/** One of `count` elements of `stride` scalars. An index outside is clamped, which is one of the things WebGL may do. */
export function elementOf(
  builder: Builder,
  whole: Location,
  index: Expression,
  count: number,
  stride: number,
  origin: Origin,
): Location {
  const given = builder.share(index.type === 'int' ? index : builder.operation('toInt', index));
  const [first, last] = [constant('int', 0), constant('int', count - 1)];
  const clamped = builder.operation('min', builder.operation('max', given, first), last);
  const isOutside = (): Expression =>
    builder.operation('or', builder.operation('less', given, first), builder.operation('greater', given, last));
  const position = builder.snapshot(builder.undefinedWhen(clamped, isOutside, origin));
  if (position.kind === 'constant') return partOf(whole, { first: position.value * stride });
  if (whole.shift) return whole.shift(builder.operation('multiply', position, constant('int', stride)));

  const isAt = (i: number): Expression => builder.operation('equal', position, constant('int', i));
  return {
    read(slot, type) {
      let value = whole.read((count - 1) * stride + slot, type);
      for (let i = count - 2; i >= 0; i--) {
        value = builder.operation('select', isAt(i), whole.read(i * stride + slot, type), value);
      }
      return value;
    },
    write(slot, value) {
      const shared = builder.snapshot(value);
      for (let i = 0; i < count; i++) {
        const old = whole.read(i * stride + slot, value.type);
        whole.write(i * stride + slot, builder.operation('select', isAt(i), shared, old));
      }
    },
  };
}

export function readAll(location: Location, type: Type): Expression[] {
  return kindsOf(type).map((kind, slot) => location.read(slot, kind));
}

/** Whether a value is read after an earlier scalar has overwritten it, as in `v = v.yx`. */
function overwritesItsSource(writes: Statement[][]): boolean {
  const [variables, arrays] = [new Set<number>(), new Set<number>()];
  let found = false;
  for (const statements of writes) {
    for (const statement of statements) {
      visitReads(statement, (node) => {
        found ||= node.kind === 'variable' ? variables.has(node.id) : node.kind === 'element' && arrays.has(node.array);
      });
    }
    for (const statement of statements) {
      if (statement.kind === 'assign') variables.add(statement.target);
      if (statement.kind === 'store') arrays.add(statement.array);
    }
  }
  return found;
}

/** Writes all scalars as if at once. */
export function writeAll(builder: Builder, location: Location, values: Expression[]): void {
  const writes = values.map((value, slot) => builder.collect(() => location.write(slot, value)));
  if (!overwritesItsSource(writes)) {
    for (const statement of writes.flat()) builder.emit(statement);
    return;
  }
  const saved = values.map((value) => builder.snapshot(value));
  for (const [slot, value] of saved.entries()) location.write(slot, value);
}

const LONGEST_UNROLLED_CLEARING = 64;

/** Gives a variable with no initializer its undefined value. */
export function clear(builder: Builder, location: Location, { name, at, type }: VariableSymbol): void {
  const kinds = kindsOf(type);
  const origin: Origin = { ...originOf(name, at), unwritten: true };
  const { shift } = location;
  if (!shift || kinds.length <= LONGEST_UNROLLED_CLEARING) {
    for (const [slot, kind] of kinds.entries()) location.write(slot, { kind: 'undefined', type: kind, origin });
    return;
  }
  const slot = builder.variable({ name: 'slot', type: 'int' });
  const label = builder.label();
  builder.emit({ kind: 'assign', target: slot.id, value: constant('int', 0) });
  const body = builder.collect(() => {
    const condition = builder.operation('equal', slot, constant('int', kinds.length));
    builder.emit({ kind: 'if', condition, whenTrue: [{ kind: 'break', label }], whenFalse: [] });
    shift(slot).write(0, { kind: 'undefined', type: kinds[0], origin });
    builder.emit({ kind: 'assign', target: slot.id, value: builder.operation('add', slot, constant('int', 1)) });
  });
  builder.emit({ kind: 'loop', label, body });
}
