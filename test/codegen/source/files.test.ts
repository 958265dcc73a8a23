import { symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { generateTwin } from '../../../codegen/index.js';
import { importText } from '../support.js';
import { project, twinsIn } from './project.js';

const CLEAN = `#version 300 es
#define GAIN 2.0
/**
 * Höhe of the café’s wave, in µm.
 * @param t Time.
 */
float wave(float t) {
    return GAIN * sin(t); // ±GAIN
}
`;

test.each<[string, string | Uint8Array]>([
  ['a byte-order mark', `\ufeff${CLEAN}`],
  ['UTF-16 LE', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
  ['UTF-16 BE', Buffer.from(`\ufeff${CLEAN}`, 'utf16le').swap16()],
  ['UTF-16 with no mark', Buffer.from(CLEAN, 'utf16le')],
  ['Windows-1252', Buffer.from(CLEAN.replace('’', '\x92'), 'latin1')],
  ['UTF-8 and a Latin-1 comment', Buffer.concat([Buffer.from(`\ufeff${CLEAN}`), Buffer.from('// é', 'latin1')])],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['CR', CLEAN.replaceAll('\n', '\r')],
  ['continued lines', CLEAN.replace('GAIN 2.0', 'GAIN \\\r\n  2.0').replace('sin(t)', 'si\\\nn(t)')],
  [
    'tabs and trailing spaces',
    CLEAN.replaceAll('    ', '\t').replace('@param t ', '@param\tt\t').replaceAll('\n', ' \n'),
  ],
  ['no final newline', CLEAN.trimEnd()],
])('a file with %s gives the same twin', (_, content) => {
  const { code } = generateTwin(project({ 'my water.glsl': content }));
  expect(code).toBe(generateTwin(project({ 'clean.glsl': CLEAN })).code);
  expect(code).toContain('Höhe of the café’s wave, in µm.');
});

test('includes are found beside the file that names them, and each is read once', async () => {
  const path = project({
    'main.glsl':
      '#include "lib/a  b.glsl"\n#include "./lib/../lib/one.glsl"\n// #include "missing.glsl"\nint three() { return one() + two(); }',
    'lib/a  b.glsl': '#include "one.glsl" // again\nint two() { return 2 * one(); }',
    'lib/one.glsl': 'int one() { return 1; }',
  });
  expect((await importText(generateTwin(path, { language: 'js' }).code)).three()).toBe(3);
});

test('a file of statements or of arguments is read wherever it is included, however its name is quoted', async () => {
  const { f, g } = await twinsIn({
    'main.glsl': `int f(int n) {\n#include "twice.glsl"\nreturn n; }
      int g(int n) {\n#include ./twice.glsl;\n#include './twice.glsl'\nreturn n + max(\n#include <pair>\n) + min(\n#include <pair>\n); }`,
    'twice.glsl': 'n *= 2;',
    'pair.glsl': '100, 200',
  });
  expect([f(1), g(1)]).toEqual([2, 304]);
});

test('a source string stands in for the file, whose path still names it and finds its includes', async () => {
  const path = join(project({ 'one.glsl': 'int one() { return 1; }' }), '../not there.glsl');
  const source = '\ufeff#include "one.glsl"\r\nint two() { return 2 * one(); }';
  expect((await importText(generateTwin(path, { source, language: 'js' }).code)).two()).toBe(2);
  expect(() => generateTwin('a.frag', { source: '\nint f() { return x; }' })).toThrow('a.frag:2:18: x is not declared');
  expect(() => generateTwin('a.frag', { source: {} as string })).toThrow("source must be the shader's text");
});

test('a chunk can be included, and its private helpers stay private', async () => {
  const path = project({
    'main.glsl':
      '#include <cullkit/sphereInFrustum>\n#include <cullkit/sphereInFrustum>\nbool seen(vec3 p, vec4 planes[6]) { return sphereInFrustum(p, 1.0, planes); }',
  });
  const twins = await importText(generateTwin(path, { language: 'js' }).code);
  const planes = Array(6).fill([1, 0, 0, 0]).flat();
  expect(Object.keys(twins)).toEqual(['seen', 'sphereInFrustum']);
  expect([twins.seen([-1, 0, 0], planes), twins.seen([-2, 0, 0], planes)]).toEqual([true, false]);
});

test.each<[string, Record<string, string>, RegExp]>([
  [
    'a missing include',
    { 'a.glsl': '\n#include "b.glsl"' },
    /a\.glsl:2:10: cannot read .*b\.glsl: there is no such file/,
  ],
  ['a folder', { 'a.glsl': '#include "lib"', 'lib/b.glsl': '' }, /a\.glsl:1:10: cannot read .*lib: it is a folder/],
  ['an unknown chunk', { 'a.glsl': '#include <cullkit/projectBx>' }, /Did you mean <cullkit\/projectBox>\?/],
  [
    'a fault in an include',
    { 'a.glsl': '#include "b.glsl"', 'b.glsl': '\nint f() { return x; }' },
    /b\.glsl:2:18: x is not declared/,
  ],
  [
    'a cycle',
    { 'a.glsl': '#include "b.glsl"', 'b.glsl': '#include "a.glsl"' },
    /b\.glsl:1:10: the includes form a cycle: .*a\.glsl -> .*b\.glsl -> .*a\.glsl/,
  ],
  [
    'a deep chain',
    Object.fromEntries(Array.from({ length: 70 }, (_, i) => [`${i}.glsl`, `#include "${i + 1}.glsl"`])),
    /64\.glsl:1:10: includes are nested past the limit of 64/,
  ],
  ['an empty file', { 'a.glsl': '' }, /a\.glsl: it defines no function/],
  ['nothing pure', { 'a.glsl': 'void main() {}' }, /none of its functions can have a twin\.\n.*no twin for main/],
])('%s is refused, by name', (_, files, message) => {
  expect(() => generateTwin(project(files))).toThrow(message);
});

test('a cycle through a link is a cycle too', () => {
  const path = project({ 'a.glsl': '#include "here/a.glsl"' });
  symlinkSync('.', join(dirname(path), 'here'));
  expect(() => generateTwin(path)).toThrow('the includes form a cycle');
});

test('an include is looked for beside its file, then on the include paths, then in packages', async () => {
  const path = project({
    'src/main.glsl': `#include "a.glsl"\n#include <b>\n#include "kit/c.glsl"\n#include <@our/kit/d.glsl>
      ivec4 found() { return ivec4(beside, onPath, installed + sibling, scoped); }`,
    'src/a.glsl': 'const int beside = 1;',
    'shaders/a.glsl': '#error beside comes first',
    'shaders/b.glsl': 'const int onPath = 2;',
    'node_modules/b.glsl': '#error the include path comes first',
    'node_modules/kit/c.glsl': '#include "e.glsl"\nconst int installed = 1;',
    'node_modules/kit/e.glsl': 'const int sibling = 2;',
    'node_modules/@our/kit/d.glsl': 'const int scoped = 4;',
  });
  const { code } = generateTwin(path, { language: 'js', includePaths: [join(path, '../../shaders')] });
  expect([...(await importText(code)).found()]).toEqual([1, 2, 3, 4]);
});

test("three.js's chunks come from the copy beside the shader, each time that they are included", async () => {
  const files = {
    'a.vert': 'int f() {\nint n = 0;\n#include <step>\n#include <step>\nreturn n; }',
    'step.glsl': '#error the chunk comes first',
    'node_modules/three/src/renderers/shaders/ShaderChunk/step.glsl.js': 'export default /* glsl */`\nn += 3;\n`;',
  };
  expect((await twinsIn(files, { host: 'three' })).f()).toBe(6);
});

test.each([
  ['#include <common>', {}, /a\.glsl:1:10: cannot find <common>\. .* add --host three/],
  ['#include <mine>', { host: 'three' }, /a\.glsl:1:10: your three\.js has no chunk <mine>\. .*--include-path/],
  ['#include "kit/a.glsl"', {}, /a\.glsl:1:10: .*Install its package, or add --include-path/],
  ['', { includePaths: ['no such folder'] }, /--include-path no such folder: there is no such folder/],
])('%s with %j says what to do', (text, options, message) => {
  expect(() => generateTwin(project({ 'a.glsl': text }), options)).toThrow(message);
});
