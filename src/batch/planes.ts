import { DOUBLE_ERROR, LARGEST_STORED, ZERO } from './doubles.js';

/** Planes in 32 bits were rounded by whatever made them. Far from zero that outweighs all else, so 4 are allowed for. */
const FLOAT_ERROR = 2 ** -22;
/** Two roundings of 2^-24: of the offset to 32 bits, and of the sum that it ends. */
const OFFSET_ERROR = 2 ** -23;
/** Covers products that underflow. */
const LEAST_PADDING = 1e-37;

/**
 * Makes the 32-bit planes that both back ends test: measured from `origin`, with unit normals, finite, and each
 * offset rounded outward.
 */
export function preparePlanes(planes: ArrayLike<number>, origin: Float64Array, prepared: Float32Array): Float32Array {
  for (let at = 0; at < 24; at += 4) {
    const x = planes[at];
    const y = planes[at + 1];
    const z = planes[at + 2];
    const scale = 1 / Math.sqrt(x * x + y * y + z * z);
    let w = planes[at + 3] * scale;
    if (origin !== ZERO && Math.abs(w) < Infinity) {
      const alongX = x * scale * origin[0];
      const alongY = y * scale * origin[1];
      const alongZ = z * scale * origin[2];
      const terms = Math.abs(alongX) + Math.abs(alongY) + Math.abs(alongZ) + Math.abs(w);
      w += alongX + alongY + alongZ + terms * (planes instanceof Float32Array ? FLOAT_ERROR : DOUBLE_ERROR);
    }
    if (Math.abs(w) < LARGEST_STORED && scale > 0) {
      prepared[at] = x * scale;
      prepared[at + 1] = y * scale;
      prepared[at + 2] = z * scale;
      // Adding 0 turns -0 into 0, as the kernels go by the sign bit of a distance.
      prepared[at + 3] = Math.fround(w + Math.abs(w) * OFFSET_ERROR + LEAST_PADDING) + 0;
    } else {
      // A plane with no normal, or at infinity, or with NaN in it, passes everything unless it plainly passes nothing.
      prepared[at] = 1;
      prepared[at + 1] = 0;
      prepared[at + 2] = 0;
      prepared[at + 3] = w < 0 ? -LARGEST_STORED : LARGEST_STORED;
    }
  }
  return prepared;
}
