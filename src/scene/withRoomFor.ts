/** The array itself, or a longer copy if it has fewer than `length` numbers. */
export function withRoomFor(floats: Float64Array<ArrayBuffer>, length: number): Float64Array<ArrayBuffer> {
  if (floats.length >= length) return floats;
  const longer = new Float64Array(Math.max(length, Math.ceil(1.3 * floats.length), 256));
  longer.set(floats);
  return longer;
}
