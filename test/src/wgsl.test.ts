import { readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import * as glsl from '../../src/chunks.js';
import { expandWgsl } from '../../src/wgsl/includes.js';
import * as wgsl from '../../src/wgsl.js';

const { resolveIncludes, registerChunks, ...chunks } = wgsl;
const declared = (code: string) => [...code.matchAll(/^(?:fn|const) (\w+)/gm)].map(([, name]) => name).sort();
const once = (code: string) => [...new Set(declared(code))];

test('it has the exports of cullkit/chunks, and a file with the text of each chunk', () => {
  expect(Object.keys(wgsl).sort()).toEqual(Object.keys(glsl).sort());
  for (const [name, text] of Object.entries(chunks)) {
    expect(readFileSync(new URL(`../../dist/wgsl/${name}.wgsl`, import.meta.url), 'utf8')).toBe(text);
    for (const line of text.split('\n'))
      if (!/^\s*(?:\/?\*|\/\/)/.test(line)) expect(line.length).toBeLessThanOrEqual(120);
  }
});

test('each function is defined once, whether it is included or pasted, however the lines end', () => {
  const all = Object.values(chunks).join('');
  const includes = Object.keys(chunks)
    .map((name) => `#include <cullkit/${name}>\n`)
    .join('');
  for (const source of [
    includes + includes,
    all,
    includes + all.replaceAll('\n', '\r\n'),
    resolveIncludes(all) + all,
  ]) {
    expect(declared(resolveIncludes(source))).toEqual(once(all));
  }
});

test('your lines keep their numbers, and your function stays first', () => {
  const source = `\ufeff  # include "cullkit/wgsl/flipRect.wgsl"; // why\r\nfn mine() {}\n${chunks.rectLod}${chunks.rectIsSmall}LAST`;
  const lines = resolveIncludes(source).split('\n');
  expect(lines.slice(0, 2)).toEqual(['   // why\r', 'fn mine() {}']);
  expect(lines.indexOf('LAST')).toBe(source.split('\n').length - 1);
});

test("comments nest, and an engine's includes are left alone", () => {
  const source =
    '/* /* */\n#include <cullkit/nothing>\n*/ // /*\n#include<sceneUboDeclaration>\n//*\n// #include <cullkit/x>\n';
  expect(resolveIncludes(source)).toBe(source);
  expect(declared(resolveIncludes(`${source}/*/ */ #include <cullkit/flipRect>`))).toEqual(['flipRect']);
  expect(declared(resolveIncludes(`/*\n${chunks.flipRect}*/\n#include <cullkit/flipRect>`))).toHaveLength(2);
});

test('a function of yours with the name of a chunk is not dropped, so that the compiler names the clash', () => {
  const source = 'fn flipRect(rect: vec4f) -> vec4f {\n    return rect;\n}\n#include <cullkit/flipRect>';
  expect(declared(resolveIncludes(source))).toEqual(['flipRect', 'flipRect']);
});

test('a wrong name or argument is refused', () => {
  expect(() => resolveIncludes('\n#include <cullkit/flipRekt>')).toThrow(/^line 2: .*Did you mean <cullkit\/flipRect>/);
  expect(() => resolveIncludes(undefined)).toThrow(TypeError);
});

test('files that include one another are each taken once', () => {
  const files = {
    a: '#include "b"\n#include "b"\nconst A = 1;',
    b: '#include "a"\n#include <cullkit/flipRect>\nconst B = 2;',
  };
  const code = expandWgsl(files.a, 'a', ({ target }) => ({ name: target, text: files[target] }));
  expect(declared(code)).toEqual(['A', 'B', 'flipRect']);
});

test("an engine's store gets every declaration inside a guard, without its comments", () => {
  const store: Record<string, string> = {};
  registerChunks(store);
  for (const [name, text] of Object.entries(chunks)) {
    const stored = store[`cullkit/${name}`];
    expect([...stored.matchAll(/^#ifndef ck_has_(\w+)/gm)].map(([, guarded]) => guarded).sort()).toEqual(
      declared(text),
    );
    expect(stored).not.toMatch(/\/\/|\/\*\*/);
  }
});

test('a bundle holds only the chunks that it imports', async () => {
  const stdin = { contents: "export { flipRect } from 'cullkit/wgsl';", resolveDir: import.meta.dirname };
  const { outputFiles } = await build({ stdin, bundle: true, minify: true, write: false, format: 'esm' });
  expect(outputFiles[0].text).toContain('fn flipRect(');
  expect(outputFiles[0].text.length).toBeLessThan(chunks.flipRect.length + 100);
});
