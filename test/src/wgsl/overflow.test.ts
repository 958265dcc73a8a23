import { mat4 } from 'gl-matrix';
import { expect, test } from 'vitest';
import { compileBounds } from '../../../codegen/backends/bounds/index.js';
import { loadCatalogue } from '../../../codegen/backends/catalogue.js';
import { DepthRange, frustumPlanes } from '../../../src/index.js';

// WGSL may give any value after an overflow, which no device at hand does. The error bounds allow for it, so where
// they leave one answer, every device gives that answer.

const { entries } = loadCatalogue();
function boundsOf(name: string, ...args) {
  const { ir } = entries.find((entry) => entry.name === name).function;
  const { low, high } = compileBounds(ir, [], { language: 'wgsl' })(args.flat().map(Math.fround), []);
  return { low: [...low], high: [...high] };
}
const only = (value: number) => ({ low: [value], high: [value] });

const view = mat4.lookAt([], [1, 2, 3], [5, 6, 7], [0, 1, 0]);
const vp = mat4.multiply([], mat4.perspectiveZO([], 1, 1.5, 0.1, Infinity), view) as number[];
const planes = [];
frustumPlanes(vp, DepthRange.ZeroToOne, planes);
// Where a blend of planes cancels to 0 on an axis, the bounds of boxInFrustumExact are open for a box of any size.
// That happens with no far plane, and with a level camera.
const askew = mat4.lookAt([], [1, 2, 3], [5, 7, 9], [0.3, 1, 0.1]) as number[];
mat4.multiply(askew, mat4.perspectiveZO([], 1, 1.5, 0.1, 100), askew);
const model = mat4.scale([], mat4.fromRotation([], 1, [1, 2, 3]), [1e6, 2, 1000]) as number[];

test.each([3e38, 3.4028234e38])('a box of ±%d is kept by any device', (size) => {
  const box = [-size, -size, -size, size, size, size];
  expect(boundsOf('boxInFrustum', box, planes)).toEqual(only(1));
  expect(boundsOf('classifyBox', box, planes)).toEqual(only(0));
  expect(boundsOf('orientedBoxInFrustum', box, model, planes)).toEqual(only(1));
  expect(boundsOf('boxInFrustumExact', box, askew, DepthRange.ZeroToOne)).toEqual(only(1));
});

test('a huge box that cannot be seen is still culled', () => {
  expect(boundsOf('boxInFrustum', [-1e38, -1e38, -1e38, -1, -1, -1], planes)).toEqual(only(0));
});

test('a box of ±3e38 is transformed to all of space, and a long one keeps its near end', () => {
  // The bounds of the result itself cannot tell all of space from any value.
  expect(boundsOf('ck_overflows', [-3e38, -3e38, -3e38, 3e38, 3e38, 3e38], model)).toEqual(only(1));
  const long = boundsOf('transformAabb', [1, 1, 1, 1e35, 2, 2], mat4.fromScaling([], [4, 4, 4]));
  for (const bounds of [long.low, long.high]) {
    for (const [i, expected] of [4, 4, 4, 4e35, 8, 8].entries()) expect(bounds[i] / expected).toBeCloseTo(1, 5);
  }
});

test('a radius of 3e38 is kept by any device, also once it is scaled', () => {
  expect(boundsOf('sphereInFrustum', [0, 0, -50], 3e38, planes)).toEqual(only(1));
  expect(boundsOf('classifySphere', [0, 0, -50], 3e38, planes)).toEqual(only(0));
  const { low, high } = boundsOf('transformSphere', [0, 0, -50], 3e38, model);
  expect([low[3], high[3]]).toEqual([Math.fround(3e38), Math.fround(3e38)]);
});

test('a far plane at 3e38, and the rect that reaches to 5e29, overflow nowhere', () => {
  expect(boundsOf('boxInFrustumClipW', [5, 6, 7, 6, 7, 8], vp, 0.1, 3e38)).toEqual(only(1));
  const rect = [-5e29, -5e29, 5e29, 5e29];
  expect(boundsOf('rectIsSmall', rect, [16384, 16384], 2)).toEqual(only(0));
  expect(boundsOf('tileRange', rect, [100, 50], [32, 32])).toEqual({ low: [0, 0, 3, 1], high: [0, 0, 3, 1] });
});
