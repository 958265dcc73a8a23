/** Farther than any finite item reaches, and nearer than the 3e38 of the unbounded and empty ones (ck_storedBox). */
const FARTHEST = 2e38;

/** Makes the 32-bit planes that both back ends test: unit normals, finite, and each offset rounded outward. */
export function preparePlanes(planes: ArrayLike<number>, prepared: Float32Array): void {
  for (let at = 0; at < 24; at += 4) {
    const x = planes[at];
    const y = planes[at + 1];
    const z = planes[at + 2];
    const scale = 1 / Math.sqrt(x * x + y * y + z * z);
    const w = planes[at + 3] * scale;
    // A plane with no normal, or at infinity, or with NaN in it, passes everything unless it plainly passes nothing.
    const exists = Math.abs(w) < FARTHEST && scale > 0;
    prepared[at] = exists ? x * scale : 1;
    prepared[at + 1] = exists ? y * scale : 0;
    prepared[at + 2] = exists ? z * scale : 0;
    // The last term covers products that underflow.
    prepared[at + 3] = exists ? w + Math.abs(w) * 2 ** -23 + 1e-37 : w < 0 ? -FARTHEST : FARTHEST;
  }
}
