import type { IrFunction } from '../../ir/nodes.js';
import { compile } from '../../lower/compile.js';
import { type LaneOptions, LaneWriter } from './lanes.js';

/**
 * Each is named after the operation that it stands in for, and has no branch. Adding ROUNDER to a float under 2^22
 * rounds it to a whole number, which the sum's low bits then hold. The long constants are split so that their first
 * parts times such a number are exact (Cody and Waite). The polynomials are minimax fits, but for the logarithm's series.
 */
export const VECTOR_MATH = `
const float ROUNDER = 12582912.0;
const float LOG2_E = 1.44269504;
const float LN2_HIGH = 0.693359375;
const float LN2_LOW = -2.12194440e-4;

// x = k pi + r, for |x| up to 1e5. The sign is that of cos(k pi).
float reduce(float x, out uint signBit) {
    float rounded = x * 0.318309886 + ROUNDER;
    float k = rounded - ROUNDER;
    signBit = floatBitsToUint(rounded) << 31;
    return x - k * 3.140625 - k * 9.670257568359375e-4 - k * 6.27832957e-7;
}
float flip(float x, uint signBit) { return uintBitsToFloat(floatBitsToUint(x) ^ signBit); }

float ck_sin(float x) {
    uint signBit;
    float r = reduce(x, signBit), z = r * r;
    float odd = (-0.166666580 + z * 8.33300612e-3) + z * z * (-1.98058072e-4 + z * 2.59826652e-6);
    return flip(r + r * z * odd, signBit);
}
float ck_cos(float x) {
    uint signBit;
    float r = reduce(x, signBit), z = r * r;
    float even = (-0.499999291 + z * 4.1663895e-2) + z * z * (-1.385516e-3 + z * 2.31759791e-5);
    return flip(1.0 + z * even, signBit);
}
float ck_tan(float x) { return ck_sin(x) / ck_cos(x); }

// 2^(n + f), for |f| up to a half. 2^n is applied in two halves, as it may itself lie outside the floats.
float power(float roundedN, float f) {
    int n = floatBitsToInt(roundedN) - floatBitsToInt(ROUNDER), part = n >> 1;
    float high = 5.55033263e-2 + f * (9.6184169e-3 + f * (1.33987958e-3 + f * 1.53599684e-4));
    float scaled = 1.0 + f * (0.693147203 + f * (0.240226481 + f * high));
    return scaled * intBitsToFloat((part + 127) << 23) * intBitsToFloat((n - part + 127) << 23);
}
float ck_exp2(float x) {
    x = min(max(x, -160.0), 160.0);
    float rounded = x + ROUNDER;
    return power(rounded, x - (rounded - ROUNDER));
}
float ck_exp(float x) {
    x = min(max(x, -110.0), 110.0);
    float rounded = x * LOG2_E + ROUNDER, n = rounded - ROUNDER;
    return power(rounded, (x - n * LN2_HIGH - n * LN2_LOW) * LOG2_E);
}

// log(m), where x = m 2^e and m lies between the roots of a half and of two.
float logOfMantissa(float x, out float e) {
    bool isSubnormal = x < 1.17549435e-38;
    int bits = floatBitsToInt(isSubnormal ? x * 8388608.0 : x);
    int exponent = (bits - floatBitsToInt(0.707106781)) >> 23;
    e = float(exponent) - (isSubnormal ? 23.0 : 0.0);
    float f = intBitsToFloat(bits - (exponent << 23)) - 1.0, s = f / (2.0 + f), z = s * s;
    return f - s * (f - z * (0.666666667 + z * (0.4 + z * (0.285714286 + z * 0.222222222))));
}
float orLimit(float x, float logarithm) {
    float limit = x == 0.0 ? uintBitsToFloat(0xff800000u) : x < 0.0 ? uintBitsToFloat(0x7fc00000u) : x;
    return x > 0.0 && x <= 3.40282347e38 ? logarithm : limit;
}
float ck_log(float x) {
    float e, rest = logOfMantissa(x, e);
    return orLimit(x, e * LN2_HIGH + (rest + e * LN2_LOW));
}
float ck_log2(float x) {
    float e, rest = logOfMantissa(x, e);
    return orLimit(x, e + rest * LOG2_E);
}

// GLSL leaves a negative x undefined. This follows the twin, which follows Math.pow.
float ck_pow(float x, float y) {
    float size = y == 0.0 ? 1.0 : ck_exp2(y * ck_log2(abs(x)));
    float negative = y != floor(y) ? uintBitsToFloat(0x7fc00000u) : y * 0.5 != floor(y * 0.5) ? -size : size;
    return x < 0.0 ? negative : size;
}

float ck_inversesqrt(float x) { return 1.0 / sqrt(x); }
`;

/** AssemblyScript that brings the lanes with an angle over 1e5 near zero, in doubles. The two parts add up to 2 pi. */
export const WRAP_ANGLE = `@inline
function wrap$pair(x: v128): v128 {
  const turns = f64x2.nearest(f64x2.mul(x, f64x2.splat(${1 / (2 * Math.PI)})));
  const high = f64x2.mul(turns, f64x2.splat(${Math.fround(2 * Math.PI)}));
  const low = f64x2.mul(turns, f64x2.splat(${2 * Math.PI - Math.fround(2 * Math.PI)}));
  const rest = f32x4.demote_f64x2_zero(f64x2.sub(f64x2.sub(x, high), low));
  return f32x4.pmin(f32x4.pmax(rest, f32x4.splat(-4)), f32x4.splat(4));
}

@inline
function wrap$angle(x: v128, limit: v128): v128 {
  const isLarge = f32x4.gt(f32x4.abs(x), limit);
  if (!v128.any_true(isLarge)) return x;
  const low = wrap$pair(f64x2.promote_low_f32x4(x));
  const high = wrap$pair(f64x2.promote_low_f32x4(v128.shuffle<f32>(x, x, 2, 3, 2, 3)));
  return v128.bitselect(v128.shuffle<f32>(low, high, 0, 1, 4, 5), x, isLarge);
}`;

const LARGEST_ANGLE = 1e5;
const TAKES_ANGLE = new Set(['sin', 'cos', 'tan']);

let functions: Map<string, IrFunction> | undefined;

/** Vector versions of the transcendental functions. They differ from the twins' by less than a GPU's may. */
export const approximate: LaneOptions['approximate'] = (name, operands, listing) => {
  functions ??= new Map(
    compile({ path: 'vector math', text: VECTOR_MATH }, { flatten: true }).functions.map(({ name, ir }) => [name, ir]),
  );
  const ir = functions.get(`ck_${name}`);
  if (!ir) return undefined;
  const inputs = TAKES_ANGLE.has(name)
    ? [listing.apply('wrap$angle($0, $1)', operands[0], listing.constant(LARGEST_ANGLE, 'float'))]
    : operands;
  return new LaneWriter(ir, listing).write(inputs)[0];
};
