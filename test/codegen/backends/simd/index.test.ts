import { expect, test } from 'vitest';
import { emitHoisted, emitSimd } from '../../../../codegen/backends/simd/index.js';
import { compile } from '../../../../codegen/lower/compile.js';

const functionsOf = (text: string) => compile({ path: 'test.glsl', text }, { flatten: true }).functions;

test('a branch becomes masks, and a loop runs while any lane is in it', () => {
  const text = `float halve(float x) {
    if (x < 0.0) return 0.0;
    while (x > 1.0) x *= 0.5;
    return x;
  }`;
  expect(emitSimd(functionsOf(text))).toMatchInlineSnapshot(`
    "// Generated from GLSL by cullkit: change the GLSL, not this file.

    @inline
    export function halve(x: v128): v128 {
      const holds = f32x4.lt(x, f32x4.splat(0e+0));
      const result = f32x4.splat(0e+0);
      const passed = v128.not(holds);
      let running = passed;
      let x2 = x;
      let exit = i32x4.splat(0);
      while (v128.any_true(running)) {
        const holds_2 = v128.not(f32x4.gt(x2, f32x4.splat(1e+0)));
        const taken = v128.and(running, holds_2);
        const exit_2 = v128.or(exit, taken);
        const passed_2 = v128.andnot(running, holds_2);
        const x3 = v128.bitselect(f32x4.mul(x2, f32x4.splat(5e-1)), x2, passed_2);
        x2 = x3;
        exit = exit_2;
        running = passed_2;
      }
      const result_2 = v128.bitselect(x2, result, passed);
      return result_2;
    }

    @inline
    export function halve_at(x: usize): v128 {
      return halve(v128.load(x, 0));
    }
    "
  `);
});

test('what depends only on a shared parameter is done once', () => {
  const text = 'bool outside(float c, float e, vec2 plane) { return c * plane.x + e * abs(plane.x) < -plane.y; }';
  expect(emitHoisted(functionsOf(text), ['plane'])).toMatchInlineSnapshot(`
    "// Generated from GLSL by cullkit: change the GLSL, not this file.

    const outside_with$shared = memory.data(48, 16);
    @inline
    export function outside_with(c: usize, e: usize): v128 {
      const c2 = v128.load(c, 0);
      const e2 = v128.load(e, 0);
      const result = f32x4.lt(f32x4.add(f32x4.mul(c2, v128.load(outside_with$shared, 0)), f32x4.mul(e2, v128.load(outside_with$shared, 16))), v128.load(outside_with$shared, 32));
      return result;
    }

    export function outside_prepare(plane: usize): void {
      const plane_x = v128.load(plane, 0);
      const plane_y = v128.load(plane, 16);
      v128.store(outside_with$shared, plane_x, 0);
      v128.store(outside_with$shared, f32x4.abs(plane_x), 16);
      v128.store(outside_with$shared, f32x4.neg(plane_y), 32);
    }
    "
  `);
});
