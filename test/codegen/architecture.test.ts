import { expect, test } from 'vitest';
import { compileBounds } from '../../codegen/backends/bounds/index.js';
import { emitSimd } from '../../codegen/backends/simd/index.js';
import { emitTwins } from '../../codegen/backends/twins/index.js';
import { emitWgsl } from '../../codegen/backends/wgsl/index.js';
import { compile } from '../../codegen/lower/compile.js';
import { codeBlocks } from '../support/docs.js';

test('the architecture page shows what each back end makes of its example', () => {
  const blocks = codeBlocks('docs/architecture.md').filter(({ heading }) => heading.startsWith('One function'));
  const [text, twin, simd, wgsl] = blocks.map(({ code }) => code.trim());
  const program = compile({ path: 'gap.glsl', text }, { flatten: true });
  expect(emitTwins(program.functions, { precision: 32, language: 'ts' })).toContain(twin);
  expect(emitSimd(program.functions)).toContain(simd);
  expect(emitWgsl(program).code).toContain(wgsl);
  const { low, high } = compileBounds(program.functions[0].ir)([0.6, 0.8, 1, 3, 4].map(Math.fround), []);
  expect(Math.max(5.5 - low[0], high[0] - 5.5)).toBeLessThanOrEqual(0.000004);
});
