// Twins carry a copy of the declarations they use, so each stands alone and imports nothing.

/** The length of an array, or else the type of a value. */
export function shapeOf(value: unknown): unknown {
  if (Array.isArray(value)) return value.length;
  return typeof value === 'object' && value !== null && 'length' in value && 0 in value ? value.length : typeof value;
}
