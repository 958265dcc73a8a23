// Twins carry a copy of the declarations they use, so each stands alone and imports nothing.

const bits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(4));

/** As GLSL defines it: unlike Math.min, NaN in `b` gives `a`. */
export function min(a: number, b: number): number {
  return b < a ? b : a;
}

/** As GLSL defines it: unlike Math.max, NaN in `b` gives `a`. */
export function max(a: number, b: number): number {
  return a < b ? b : a;
}

export function roundEven(a: number): number {
  const up = Math.round(a);
  return up - a === 0.5 && up % 2 !== 0 ? up - 1 : up;
}

export function floatToBits(a: number): number {
  bits.setFloat32(0, a);
  return bits.getUint32(0);
}

export function floatFromBits(a: number): number {
  bits.setUint32(0, a);
  return bits.getFloat32(0);
}

export function halfToBits(a: number): number {
  const word = floatToBits(a);
  const sign = (word >>> 16) & 0x8000;
  if (Number.isNaN(a)) return 0x7e00;
  const exponent = max(((word >>> 23) & 0xff) - 127, -14);
  // A mantissa that rounds up to 2048 carries into the exponent.
  return sign | min((exponent + 14) * 1024 + roundEven(Math.abs(a) * 2 ** (10 - exponent)), 0x7c00);
}

export function halfFromBits(a: number): number {
  const sign = a & 0x8000 ? -1 : 1;
  const exponent = (a >>> 10) & 31;
  const mantissa = a & 1023;
  if (exponent === 31) return mantissa ? NaN : sign * Infinity;
  return sign * (exponent ? (1024 + mantissa) * 2 ** (exponent - 25) : mantissa * 2 ** -24);
}
