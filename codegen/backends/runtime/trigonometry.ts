// Twins carry a copy of the declarations they use, so each stands alone and imports nothing.

/** The sines of 256 steps around the circle and a quarter more, all from the first quarter so that the zeros are exact. */
const sines = /* @__PURE__ */ Float64Array.from({ length: 320 }, (_, step) => {
  const withinHalf = step % 128;
  return (step & 128 ? -1 : 1) * Math.sin((Math.min(withinHalf, 128 - withinHalf) * Math.PI) / 128);
});

/** Holds an angle, and then its sine and its cosine. */
export const turned = /* @__PURE__ */ new Float64Array(2);

/**
 * For a 32-bit float, to about 14 digits: the nearest step of a table, turned on by the rest of the angle. With no
 * branch on the quadrant, it is several times as fast as Math.sin and Math.cos.
 */
export function takeSineAndCosine(): void {
  const angle = turned[0];
  if (!(Math.abs(angle) > 1e-9 && Math.abs(angle) < 65536)) {
    turned[0] = Math.sin(angle);
    turned[1] = Math.cos(angle);
    return;
  }
  const step = Math.floor(angle * (128 / Math.PI) + 0.5);
  // π / 128 in two parts. The first has 31 bits, so that its product is exact.
  const rest = angle - step * 0.024543692605220713 - step * 9.495469541415925e-13;
  const square = rest * rest;
  const sine = rest + rest * square * (-1 / 6 + square * (1 / 120));
  const cosineLessOne = square * (-1 / 2 + square * (1 / 24 - square * (1 / 720)));
  const stepSine = sines[step & 255];
  const stepCosine = sines[(step & 255) + 64];
  turned[0] = stepSine + (stepSine * cosineLessOne + stepCosine * sine);
  turned[1] = stepCosine + (stepCosine * cosineLessOne - stepSine * sine);
}
