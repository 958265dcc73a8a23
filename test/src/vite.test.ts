import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { build } from 'vite';
import { expect, test } from 'vitest';
import cullkit from '../../src/vite.js';
import { type Files, project } from '../codegen/source/project.js';
import { importText } from '../codegen/support.js';
import { codeBlocks } from '../support/docs.js';

/** Builds the first file as a library, and imports that. */
async function built(files: Files, options = {}) {
  const entry = project(files);
  const root = dirname(entry);
  const lib = { entry, formats: ['es' as const] };
  const [{ output }] = await build({
    root,
    logLevel: 'silent',
    plugins: [cullkit(options)],
    build: { lib, write: false },
  });
  return { root, module: await importText(output[0].code) };
}

test("the docs' twin is built with the plugin's options, and gets types that catch a mistake", async () => {
  const [config, main] = codeBlocks('docs/toolchains.md').filter(({ heading }) => heading === 'Twins and bounds');
  const options = new Function(`return ${/cullkit\((.*)\)\]/.exec(config.code)[1]}`)();
  const { root, module } = await built(
    {
      'main.ts': main.code,
      'swell.vert': codeBlocks('docs/shaders.md')[0].code,
      'tsconfig.json': '{ "compilerOptions": { "strict": true, "module": "preserve", "noEmit": true, "types": [] } }',
    },
    options,
  );
  expect(module.height).toBe(1.5);

  writeFileSync(join(root, 'wrong.ts'), readFileSync(join(root, 'main.ts'), 'utf8').replace('[0, 0]', '0'));
  const tsc = spawnSync(process.execPath, [resolve('node_modules/typescript/bin/tsc')], {
    cwd: root,
    encoding: 'utf8',
  });
  expect(tsc.stdout).toMatch(/^wrong\.ts.*'number' is not assignable to parameter of type 'ArrayLike<number>'\.\n$/);
});

test('an import has its own context, precision and bounds', async () => {
  const { module } = await built(
    {
      'main.js': `export { third as plain } from './a.glsl?twin';
        export { third as precise } from './a.glsl?twin&f64&define=N=2.0';
        export { default as bounds } from './a.glsl?bounds=third';`,
      'a.glsl': '/** @range x 0 3 */ float third(float x) { return N * x / 3.0; } float other() { return 1.0; }',
    },
    { defines: { N: '1.0' } },
  );
  expect([module.plain(1), module.precise(1)]).toEqual([Math.fround(1 / 3), 2 / 3]);
  expect(module.bounds).toEqual({ third: { return: [[expect.closeTo(0, 3), expect.closeTo(1, 3)]] } });
});

test('a string gets what its twin gets from packages, include paths and glslify', async () => {
  const { module } = await built(
    {
      'main.js': "export { default as glsl } from './a.vert'; export { default as wgsl } from './a.wgsl';",
      'a.vert': `#version 300 es\n#include <common>\n#include "kit/one.glsl"\n#include <two>
        #pragma glslify: third = require(kit/three)\nint sum() { return third(); }`,
      'a.wgsl': '#include <cullkit/flipRect>\n#include "./b.wgsl"\n#include "b.wgsl"',
      'b.wgsl': 'fn mine() {}',
      'shaders/common.glsl': "#error this is not three.js's",
      'shaders/two.glsl': 'int two;',
      'node_modules/kit/one.glsl': 'int one;',
      'node_modules/kit/three.glsl': 'int three() { return 3; }\n#pragma glslify: export(three)',
    },
    { host: 'three', includePaths: ['shaders'] },
  );
  expect(module.glsl).toMatch(
    /^#version 300 es\n.*#include <common>.*int one;.*int two;.*int three\(.*return three\(\)/s,
  );
  expect(module.wgsl.match(/fn \w+/g)).toEqual(['fn flipRect', 'fn mine']);
});

test("an error points into the shader, and names the plugin's option", async () => {
  const files = { 'main.js': "export * from './a.glsl?twin';", 'a.glsl': 'float f() { return iTime; }' };
  await expect(built(files)).rejects.toThrow(/a\.glsl:1:20: iTime .* give the plugin \{ host: 'shadertoy' \}/);
});
