import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { app, installed, installedChunks, moduleScript, mustRun, resultOfPage, write } from './consumer.js';
import { CALL_EVERY_FUNCTION, functionNames, includeAll } from './everyFunction.js';
import { expectRect, fromDocs, WEBGL } from './example.js';

const resultOf = (code: string) => resultOfPage(WEBGL + moduleScript(code));

/** The driver's log for each shader, after `resolveIncludes`. */
function logsOf(sources: string[], stage = 'FRAGMENT_SHADER') {
  return resultOf(`
    import { resolveIncludes } from 'cullkit/chunks';
    const shaders = ${JSON.stringify(sources)}.map((source) => compile(gl.${stage}, resolveIncludes(source)));
    window.result = shaders.map((shader) => gl.getShaderInfoLog(shader));`) as Promise<string[]>;
}

const MEDIUMP = '#version 300 es\nprecision mediump float;\nprecision mediump int;\n';
const SUM_AS_COLOR = `${CALL_EVERY_FUNCTION}
out vec4 color;
void main() { color = fract(callEveryFunction() * vec4(0.01, 0.1, 1, 10)); }`;

describe('the examples for plain WebGL2', () => {
  test('raw WebGL2', async () => {
    expectRect(await resultOf(`${fromDocs('Raw WebGL2', 'js')} window.result = draw(shader);`));
  });

  test('twgl.js', async () => {
    expectRect(await resultOf(`${fromDocs('twgl.js', 'js')} window.result = draw(programInfo.program);`));
  });

  test('a chunk as a string', async () => {
    expectRect(await resultOf(`${fromDocs('Strings and files', 'js')} window.result = draw(source);`));
  });

  test('a module script with no bundler, under a policy that forbids eval', async () => {
    const policy = `<meta http-equiv="Content-Security-Policy" content="script-src 'self' 'unsafe-inline'">`;
    const example = fromDocs('No bundler', 'html').replace('</script>', 'window.result = draw(shader);</script>');
    const others = ['index', 'f64', 'gpu/index'].map((path) => `import './node_modules/cullkit/dist/src/${path}.js';`);
    const html = `${policy}${WEBGL}${example}<script type="module">${others.join('')}</script>`;
    expectRect(await resultOfPage(html));
  });
});

describe('every chunk', () => {
  test('is a string, and a file with the same text', async () => {
    const chunks = await installedChunks();
    expect(Object.keys(chunks).sort()).toEqual([...functionNames, 'depthRange'].sort());
    const { resolve } = createRequire(join(app, 'package.json'));
    for (const [name, text] of Object.entries(chunks)) {
      expect(readFileSync(resolve(`cullkit/glsl/${name}.glsl`), 'utf8')).toBe(text);
    }
  });

  test.each(['VERTEX_SHADER', 'FRAGMENT_SHADER'])('compiles alone and twice over in a mediump %s', async (stage) => {
    const names = Object.keys(await installedChunks());
    const mixes = [...names.flatMap((name) => [[name], [name, name]]), names, names.toReversed().concat(names)];
    const logs = await logsOf(
      mixes.map((mix) => `${MEDIUMP}${includeAll(mix)}void main() {}`),
      stage,
    );
    expect(logs).toEqual(mixes.map(() => ''));
  });

  test('compiles where floats have no default precision, and sets none', async () => {
    const start = `#version 300 es\n${includeAll(functionNames)}`;
    const [alone, withFloat] = await logsOf([`${start}void main() {}`, `${start}void main() { float x; }`]);
    expect(alone).toBe('');
    expect(withFloat).toMatch(/no precision specified/i);
  });

  test('declares everything highp, and has no uniform, struct or test for NaN', async () => {
    for (const [name, text] of Object.entries(await installedChunks())) {
      expect(text, name).not.toMatch(/(?<!highp )\b(float|u?int|[iu]?vec\d|mat[\dx]+|sampler2D)(\[\d+\])? \w/);
      expect(text, name).not.toMatch(/\b(uniform|struct|isnan|isinf)\b/);
    }
  });
});

describe("a driver's error", () => {
  const lineOf = (log: string) => log.match(/ERROR: (\d+:\d+):/)?.[1];

  test("has the number of the user's own line", async () => {
    const box = '#include <cullkit/projectBox>';
    const bodies = [
      [box, '#include <cullkit/frustumPlanes>', 'oops'],
      ['oops', box],
      ['#if 0', box, '#endif', 'oops'],
      ['#ifdef NEVER', box, '#elif 0', box, '#else // a comment', 'oops', '#endif'],
      ['#if 1', box, '#else', box, '#endif /* over', 'two lines */', 'oops'],
      [`/* a comment`, `that ends here */ ${box} /* and another`, '*/', '#define LONG 1 \\', '+ 1', 'oops'],
    ];
    const lines = bodies.map((body) => ['#version 300 es', ...body, 'void main() {}']);
    for (const lineEnd of ['\n', '\r\n']) {
      const logs = await logsOf(lines.map((each) => each.join(lineEnd).replace('oops', 'int x = oops;')));
      expect(logs.map(lineOf)).toEqual(lines.map((each) => `0:${each.indexOf('oops') + 1}`));
    }
  });

  test("follows the user's own #line", async () => {
    const [log] = await logsOf(['#version 300 es\n#line 100 7\n#include <cullkit/flipRect>\nint x = oops;']);
    expect(lineOf(log)).toBe('7:101');
  });

  test('in a chunk has the number of that include', async () => {
    const [log] = await logsOf([`${MEDIUMP}int flipRect;\n${includeAll(['projectBox', 'flipRect'])}void main() {}`]);
    expect(lineOf(log)).toMatch(/^2:/);
  });
});

describe('glslify', () => {
  const glslify = (source: string): string => {
    write({ 'glslified.frag': source });
    return createRequire(join(app, 'package.json'))('glslify').file(join(app, 'glslified.frag'));
  };
  const requireAll = (names: string[]) =>
    names.map((name) => `#pragma glslify: ${name} = require(cullkit/glslify/${name}.glsl)\n`).join('');

  test('the example', async () => {
    write({ 'rect.frag': fromDocs('glslify', 'glsl') });
    const [command, ...args] = fromDocs('glslify', 'sh').trim().split(' ');
    await mustRun(command, args);
    const source = readFileSync(join(app, 'rect.built.frag'), 'utf8');
    expectRect(await resultOf(`window.result = draw(${JSON.stringify(source)});`));
  });

  test('every module in one shader computes what the chunks do', async () => {
    const modules = readdirSync(join(installed, 'glslify')).map((file) => file.replace('.glsl', ''));
    const start = '#version 300 es\nprecision highp float;\n';
    const [fromModules, fromChunks] = (await resultOf(`
      import { resolveIncludes } from 'cullkit/chunks';
      window.result = [
        draw(${JSON.stringify(glslify(start + requireAll(modules) + SUM_AS_COLOR))}),
        draw(resolveIncludes(${JSON.stringify(start + includeAll(functionNames) + SUM_AS_COLOR)})),
      ];`)) as number[][];
    expect(fromModules).toEqual(fromChunks);
    expect(new Set(fromChunks).size).toBeGreaterThan(2);
  });

  test("each module compiles beside the user's own use of ES 3.00 built-ins", async () => {
    const main = `uniform sampler2D image;
      out vec4 color;
      void main() { color = transpose(inverse(mat4(2))) * texelFetch(image, textureSize(image, 0) - ivec2(uvec2(1u, 0x7F800000u)), 0); }`;
    const sources = functionNames.map((name) => glslify(MEDIUMP + requireAll([name]) + main));
    expect(await logsOf(sources)).toEqual(sources.map(() => ''));
  });

  test('a module reached twice is defined once', async () => {
    write({ 'twice.frag': `${MEDIUMP}${requireAll(['aabbCorner', 'aabbEdgeVertex'])}void main() {}` });
    const source = await mustRun(join(app, 'node_modules/.bin/glslify'), ['twice.frag']);
    expect(source.match(/vec3 aabbCorner\w*\(/g)).toHaveLength(1);
  });

  test.each(['depthRange', 'DEPTH_RANGE_REVERSED'])('%s.glsl gives a constant', async (name) => {
    const main = 'out vec4 color; void main() { color = vec4(DEPTH_RANGE_REVERSED) / 255.0; }';
    const source = glslify(MEDIUMP + requireAll([name, 'frustumPlanes']) + main);
    expect(await resultOf(`window.result = draw(${JSON.stringify(source)});`)).toEqual([2, 2, 2, 2]);
  });
});
