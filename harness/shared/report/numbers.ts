/** A number as a report holds it. JSON has no spelling for these four, and they are where devices differ most. */
export type SavedNumber = number | 'NaN' | 'Infinity' | '-Infinity' | '-0';

/** The form that survives JSON. `Number(saved)` gives the value back. */
export function saveNumber(value: number): SavedNumber {
  if (Object.is(value, -0)) return '-0';
  if (Number.isFinite(value)) return value;
  if (Number.isNaN(value)) return 'NaN';
  return value > 0 ? 'Infinity' : '-Infinity';
}
