import { expect, test } from 'vitest';
import { flipRect, projectBox, registerChunks, resolveIncludes } from '../../src/chunks.js';
import { codeBlocks } from '../support/docs.js';

test.each([
  '#include <cullkit/flipRect>',
  '\t #  include<cullkit/flipRect>  \r\n',
  '#include "cullkit/flipRect"',
  '#include <cullkit/flipRect.glsl>',
  '#include <cullkit/glsl/flipRect.glsl>',
  '\ufeff#include <cullkit/flipRect> // why',
  '/* a\n*/ #include /* b */ <cullkit/flipRect> /* c\n*/',
  '#include \\\n<cullkit/flipRect>',
  '// /* opens nothing\r#include <cullkit/flipRect>',
])('resolves %j', (source) => {
  const resolved = resolveIncludes(source);
  expect(resolved).toContain(flipRect);
  expect(resolved).not.toMatch(/include|\ufeff/);
});

test.each([
  '',
  '// #include <cullkit/flipRect>',
  '/*\n#include <cullkit/noSuchChunk>\n*/',
  '/* never closed\n#include <cullkit/flipRect>',
  '// carried on \\\r\n#include <cullkit/flipRect>',
  '#include <common>\r\n#include<helperFunctions>\n#include "./mine.glsl"\n#if A\n#endif\n',
  'float half = 1.0 / 2.0; \\',
])('leaves %j alone', (source) => {
  expect(resolveIncludes(source)).toBe(source);
});

test('keeps a comment beside an include', () => {
  expect(resolveIncludes('#include <cullkit/flipRect> // or #include <cullkit/projectBox>')).toContain(
    '// or #include <cullkit/projectBox>\n',
  );
});

test('resolving twice changes nothing in the code', () => {
  const once = resolveIncludes('#if A\n#include <cullkit/flipRect>\n#endif\n');
  expect(resolveIncludes(once)).toBe(once);
});

test('an unknown name gets the error that the docs show', () => {
  const [shader, error] = codeBlocks('docs/toolchains.md').filter(({ language }) => /glsl|text/.test(language));
  expect(() => resolveIncludes(shader.code.replace('cullkit/projectBox', 'cullkit/projectbox'))).toThrow(
    error.code.trim(),
  );
});

test.each([
  ['sphereInFrustrum', 'sphereInFrustum'],
  ['transformAABB', 'transformAabb'],
  ['project/projectBoxNaive', 'projectBoxNaive'],
])('suggests a name for %s', (typed, meant) => {
  expect(() => resolveIncludes(`#include <cullkit/${typed}>`)).toThrow(`Did you mean <cullkit/${meant}>?`);
});

test.each(['constructor', '__proto__', 'resolveIncludes', 'ck_isEmpty', ''])('%j is no chunk', (name) => {
  expect(() => resolveIncludes(`#include <cullkit/${name}>`)).toThrow('line 1: cullkit has no chunk');
});

test('says so when it is not given text', () => {
  expect(() => resolveIncludes(undefined)).toThrow("takes the shader's text, not undefined");
});

test('copes with megabytes in one line and in one comment', () => {
  const source = `${'a / b + '.repeat(250_000)}\n// ${'x'.repeat(2e6)}\n/*${'y'.repeat(2e6)}*/`;
  expect(resolveIncludes(source)).toHaveLength(source.length);
});

test("registering keeps an engine's own includes", () => {
  const store = { common: 'theirs' };
  registerChunks(store);
  expect(store).toMatchObject({ common: 'theirs', 'cullkit/projectBox': projectBox });
});
