import { expect, test } from 'vitest';
import { unrollLoops } from '../../../scripts/build/unroll.js';

const run = (body: string) => new Function(`const seen = [];\n${body}\nreturn seen;`)();

test.each([
  ['a plain loop', '// @unroll\nfor (let i = 0; i < 3; i++) {\n  seen.push(i);\n}'],
  ['one line with no braces', '// @unroll\nfor (let i = 1; i < 8; i += 3) seen.push(i);'],
  ['a constant bound', 'const N = 2;\n// @unroll\nfor (let i = 0; i < N; ++i) seen.push(i);'],
  ['no trips', 'if (false)\n// @unroll\nfor (let i = 0; i < 0; i++) seen.push(i);\nseen.push(9);'],
  [
    'nested loops',
    '// @unroll\nfor (let i = 0; i < 2; i++)\n// @unroll\nfor (let j = 0; j < 2; j++) seen.push([i, j]);',
  ],
  ['a brace in a comment', '// é\n// @unroll\nfor (let i = 0; i < 2; i++) {\n/*\n}\n*/\nseen.push(i);\n}'],
  ['an inner loop that breaks', '// @unroll\nfor (let i = 0; i < 2; i++) while (true) { seen.push(i); break; }'],
])('%s does what it did, with no loop left', (_, source) => {
  const unrolled = unrollLoops('a.ts', source);
  expect(unrolled).not.toContain('for (');
  expect(run(unrolled)).toEqual(run(source));
});

test('the counter keeps its type', () => {
  expect(unrollLoops('a.ts', '// @unroll\nfor (let i: usize = 0; i < 1; i++) f(i);')).toContain('const i: usize = 0;');
});

test.each([
  ['for (let i = 0; i < n; i++) f();', 'a.ts:2: @unroll needs for (let i = a; i < b; i++)'],
  ['for (let i = 0; i < 2; i++) if (f()) break;', 'a.ts:2: a loop with break or continue cannot be unrolled'],
  ['for (let i = 0; i < 2; i++) switch (i) { case 0: continue; }', 'a loop with break or continue'],
  ['for (let i = 0; i < 2; i++) i++;', 'a.ts:2: a loop that changes i cannot be unrolled'],
  ['f();\nfor (let i = 0; i < 2; i++) f();', 'a.ts:1: @unroll must stand just above a for loop'],
])('%s is refused', (loop, message) => {
  expect(() => unrollLoops('a.ts', `// @unroll\n${loop}`)).toThrow(message);
});
