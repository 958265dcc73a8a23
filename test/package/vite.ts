import { join } from 'node:path';
import { build, createServer } from 'vite';
import { describe, expect, onTestFinished, test } from 'vitest';
import { app, open, resultAt, write } from './consumer.js';
import { expectRect, fragmentSource, fromDocs, WEBGL } from './example.js';

/** Writes a Vite project that draws its `rect.frag`, and gives the options that run it. */
function project(name: string, files: Record<string, string | Uint8Array>) {
  const all = {
    'vite.config.js': fromDocs('Vite', 'js'),
    'index.html': `<!doctype html><link rel="icon" href="data:,">${WEBGL}<script type="module" src="./main.js"></script>`,
    'main.js': `${fromDocs('Vite', 'js', 1)} window.result = draw(fragmentSource);`,
    ...files,
  };
  write(Object.fromEntries(Object.entries(all).map(([path, content]) => [`${name}/${path}`, content])));
  return { root: join(app, name), base: './', logLevel: 'silent' as const };
}

const MAIN = `#version 300 es
precision mediump float;
#include "./parts/my box.glsl"
#include "parts/corner.glsl"
out vec4 color;
void main() { color = boxRect(); }`;

const BOX = `#include <cullkit/projectBox>
#include "corner.glsl"
uniform highp mat4 viewProjection;
vec4 boxRect() {
    vec4 rect;
    projectBox(CORNER, vec3(1.5, 1, -2), 1.0, viewProjection, rect);
    return rect;
}`;

const PARTS = {
  'rect.frag': MAIN,
  'parts/my box.glsl': BOX,
  'parts/corner.glsl': 'const vec3 CORNER = vec3(-1, 0, -5); // no final newline',
};

describe('the Vite plugin', () => {
  test('builds the example', async () => {
    await build(project('built', { 'rect.frag': fragmentSource }));
    expectRect(await resultAt('built/dist/'));
  });

  test('builds relative includes, however the files were saved', async () => {
    await build(
      project('saved', {
        'rect.frag': Buffer.from(`\ufeff${MAIN.replaceAll('\n', '\r\n')}`, 'utf16le'),
        'parts/my box.glsl': Buffer.from(`// boîte\n${BOX}`, 'latin1'),
        'parts/corner.glsl': `\ufeff${PARTS['parts/corner.glsl']}`,
      }),
    );
    expectRect(await resultAt('saved/dist/'));
  });

  test("imports .vert and our own files, and leaves ?raw and an engine's includes alone", async () => {
    const vertex = '#include <common>\n#include <cullkit/flipRect>\n';
    const main = `import resolved from './a.vert'; import raw from './a.vert?raw';
      import chunk from 'cullkit/glsl/flipRect.glsl';
      window.result = { resolved, raw, chunk };`;
    await build(project('kinds', { 'a.vert': vertex, 'main.js': main }));
    const { resolved, raw, chunk } = (await resultAt('kinds/dist/')) as Record<string, string>;
    expect(raw).toBe(vertex);
    expect(chunk).toContain('vec4 flipRect(');
    expect(resolved).toContain(chunk);
    expect(resolved).toMatch(/^#include <common>\n/);
  });

  test('fails a build with the file, the line and the nearest name', async () => {
    const options = project('typo', { ...PARTS, 'parts/corner.glsl': '\n#include <cullkit/flipRekt>' });
    await expect(build(options)).rejects.toThrow(/parts\/corner\.glsl:2: .*Did you mean <cullkit\/flipRect>/);
  });

  test('swaps a twin with no reload when a file that it includes changes', async () => {
    const main = `import { level } from './level.glsl?twin';
      window.result = [level()];
      import.meta.hot.accept('./level.glsl?twin', (twin) => window.result.push(twin.level()));`;
    const files = { 'level.glsl': '#include "n.glsl"\nint level() { return N; }', 'n.glsl': '#define N 1' };
    const options = project('twin', { ...files, 'main.js': main });
    const server = await createServer({ ...options, server: { host: '127.0.0.1', port: 0 } });
    onTestFinished(() => server.close());
    const connected = new Promise((resolve) => server.ws.on('connection', resolve));
    await server.listen();
    const page = await open(server.resolvedUrls.local[0]);
    onTestFinished(() => page.close());
    await connected;
    write({ 'twin/n.glsl': '#define N 2' });
    await page.waitForFunction('window.result?.includes(2)', { polling: 20 });
    write({ 'twin/level.glsl': 'int level() { return 3; }' });
    await page.waitForFunction('window.result?.includes(3)', { polling: 20 });
    expect(await page.evaluate('[...new Set(window.result)]')).toEqual([1, 2, 3]);
  });

  test('serves a shader, and reloads when it or a file that it includes changes', async () => {
    const server = await createServer({ ...project('served', PARTS), server: { host: '127.0.0.1', port: 0 } });
    onTestFinished(() => server.close());
    const connected = new Promise((resolve) => server.ws.on('connection', resolve));
    await server.listen();
    const page = await open(server.resolvedUrls.local[0]);
    onTestFinished(() => page.close());
    expectRect(await page.evaluate('window.result'));
    await connected;

    const pixelAfter = async (files: Record<string, string>, ready: string) => {
      write(files);
      await page.waitForFunction(ready, { polling: 20 });
      return page.evaluate('window.result');
    };
    const moved = await pixelAfter(
      { 'served/parts/corner.glsl': 'const vec3 CORNER = vec3(0, 0, -5);' },
      'window.result?.[0] > 100',
    );
    expectRect(moved, [0.5, 0.5, 0.875, 0.75]);

    const withMissingFile = MAIN.replace('out vec4', '#include "late.glsl"\nout vec4').replace('boxRect()', 'LATE');
    await pixelAfter({ 'served/rect.frag': withMissingFile }, `document.querySelector('vite-error-overlay')`);
    const mended = await pixelAfter({ 'served/late.glsl': '#define LATE vec4(1)' }, 'window.result?.[0] === 255');
    expectRect(mended, [1, 1, 1, 1]);
  });
});
