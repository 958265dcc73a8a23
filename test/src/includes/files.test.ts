import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { resolveFile } from '../../../src/includes/files.js';
import { twinsOf } from '../../codegen/support.js';
import { scratchFolder } from '../../support/scratch.js';

function resolveFiles(files: Record<string, string>) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return resolveFile(join(folder, '0.glsl'), folder);
}

/** Files `0.glsl` to `length.glsl`, each of which includes the next. */
function chain(length: number, times: number) {
  const files = Array.from({ length }, (_, i) => [`${i}.glsl`, `#include "${i + 1}.glsl"\n`.repeat(times)]);
  return { ...Object.fromEntries(files), [`${length}.glsl`]: `// ${'-'.repeat(1000)}\nint last;` };
}

test('an included file has its own number and lines, and the including one gets its own back', () => {
  const resolved = resolveFiles({
    '0.glsl': 'a\n#include <./1.glsl>\nb',
    '1.glsl': 'c\n#include <cullkit/flipRect>\nd',
  });
  expect(resolved).toMatch(
    /^a\n#line 1 1 \/\/ \.\/1\.glsl\n.*#line 1 1\nc\n#line 1 2 .*#line 3 1\nd\n.*#line 3 0\nb$/s,
  );
});

test('a missing file is named, with the line that asks for it', () => {
  expect(() => resolveFiles({ '0.glsl': '\n#include "gone.glsl"' })).toThrow(
    /^0\.glsl:2: cannot read .*gone\.glsl: there is no such file/,
  );
});

test('a cycle is shown', () => {
  expect(() => resolveFiles({ ...chain(2, 1), '2.glsl': '#include "1.glsl"' })).toThrow(
    '2.glsl:1: the includes form a cycle: 1.glsl -> 2.glsl -> 1.glsl',
  );
});

test('includes may be 64 deep and no deeper', () => {
  expect(resolveFiles(chain(64, 1))).toContain('int last;');
  expect(() => resolveFiles(chain(65, 1))).toThrow('nested past the limit of 64 levels');
});

test('includes that double at each level are refused', () => {
  expect(() => resolveFiles(chain(40, 2))).toThrow('pass the limit of 2,000,000 characters');
});

test.each(['./1.glsl', '1.glsl;', './1 // twice', "'./1.glsl'"])('#include %s is resolved', (written) => {
  const resolved = resolveFiles({ '0.glsl': `#include ${written}\n`, '1.glsl': 'int one;' });
  expect(resolved).toContain('int one;');
  expect(resolved).not.toContain('#include');
});

test('an unquoted path that names no file is an error with its place', () => {
  expect(() => resolveFiles({ '0.glsl': '\n#include ./gone.glsl' })).toThrow(/^0\.glsl:2: cannot read/);
});

test('statements are included in every function that asks, and declarations once', async () => {
  const resolved = resolveFiles({
    '0.glsl': `#include "one.glsl"
#ifdef WIDE
float f(highp float x) {
#else
float f(float x) { // }
#endif
#include "steps.glsl"
}
#include "one.glsl"
float g(float x) {
#include "steps.glsl"
}`,
    'one.glsl': 'float one() { return 1.0; }',
    'steps.glsl': '#include "double.glsl"\nreturn x + one();',
    'double.glsl': 'x *= 2.0;',
  });
  const { f, g } = await twinsOf(resolved);
  expect([f(1), g(2)]).toEqual([3, 5]);
});
