import type { FunctionResult, Report, Timing, VariantTiming } from './schema.js';

export interface Timed {
  timing: Timing;
  variant: VariantTiming;
}

/** All that a report says about one function. */
export interface Row {
  name: string;
  result?: FunctionResult;
  gpu?: Timed;
  cpu?: Timed;
}

export interface Group<T> {
  /** Undefined for the functions that have no rival. */
  family?: string;
  members: T[];
}

export function rowsOf(report: Report): Map<string, Row> {
  const rows = new Map<string, Row>(report.functions.map((result) => [result.name, { name: result.name, result }]));
  for (const timing of report.timings) {
    for (const variant of timing.variants) {
      const row = rows.get(variant.name) ?? { name: variant.name };
      rows.set(variant.name, { ...row, [timing.processor]: { timing, variant } });
    }
  }
  return rows;
}

/** The family in which a function was timed against others. */
export function familyOf({ gpu, cpu }: Row): string | undefined {
  return [gpu, cpu].find((timed) => timed && timed.timing.variants.length > 1)?.timing.family;
}

/** Families in the order in which they first appear, then the rest. */
export function groupByFamily<T>(items: Iterable<T>, familyOfItem: (item: T) => string | undefined): Group<T>[] {
  const groups = new Map<string | undefined, Group<T>>();
  for (const item of items) {
    const family = familyOfItem(item);
    const group = groups.get(family) ?? { family, members: [] };
    group.members.push(item);
    groups.set(family, group);
  }
  return [...groups.values()].sort((a, b) => Number(a.family === undefined) - Number(b.family === undefined));
}

/** The heading of a group, or nothing if there are no families to tell it from. */
export function headingOf<T>(group: Group<T>, groups: Group<T>[]): string | undefined {
  if (group.family !== undefined) return `${group.family} family`;
  return groups.length > 1 ? 'others' : undefined;
}
