import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { build as buildWithVite } from 'vite';
import { describe, expect, test } from 'vitest';
import { packageRoot } from '../../codegen/source/packageRoot.js';
import { TEST_BROWSER } from '../support/browser.js';
import { app, installed, manifest, mustRun, run, tarball, write } from './consumer.js';
import { functionNames } from './everyFunction.js';
import { fromDocs } from './example.js';

const tool = (name: string) => join(packageRoot, 'node_modules/.bin', name);

async function bundle(contents: string) {
  const stdin = { contents, resolveDir: app };
  const { outputFiles } = await build({ stdin, bundle: true, minify: true, format: 'esm', write: false });
  return outputFiles[0].text;
}

describe('the package', () => {
  test('passes publint', () => mustRun(tool('publint'), ['run', '--strict', tarball]));

  test('passes attw', () => mustRun(tool('attw'), [tarball], { cwd: packageRoot }));

  test('has types for every entry point', async () => {
    const entries = Object.keys(manifest.exports).filter((path) => !/\*|\.json/.test(path));
    write({
      'typed/shaders.d.ts': fromDocs('Vite', 'ts'),
      'typed/main.ts': `
        ${entries.map((path, i) => `export * as entry${i} from 'cullkit${path.slice(1)}';`).join('\n')}
        import { boxInFrustum } from 'cullkit';
        import source from './rect.frag';
        export const wrong: number = boxInFrustum([0, 0, 0], [1, 1, 1], source.split('').map(Number));`,
      'typed/tsconfig.json': JSON.stringify({ compilerOptions: { strict: true, module: 'nodenext', noEmit: true } }),
    });
    const { output } = await run(tool('tsc'), ['--project', 'typed', '--pretty', 'false']);
    const ours = output.split('\n').filter((line) => /^(typed|node_modules\/cullkit)\/|^error/.test(line));
    expect(ours).toEqual([expect.stringMatching(/main\.ts.*'boolean' is not assignable to type 'number'/)]);
  });

  test.each(['cullkit', 'cullkit/f64'])('adds under 2 KB and no WebAssembly for any one twin of %s', async (entry) => {
    const sizes = [];
    for (const name of functionNames) {
      const code = await bundle(`export { ${name} } from '${entry}';`);
      expect(code, name).not.toContain('WebAssembly');
      sizes.push([name, gzipSync(code).length]);
    }
    expect(sizes.filter(([, size]) => size >= 2000)).toEqual([]);
  });

  test('adds as little to a Vite build', async () => {
    write({ 'small/main.js': "import { projectBox } from 'cullkit'; window.projectBox = projectBox;" });
    const rollupOptions = { input: join(app, 'small/main.js') };
    const { output } = await buildWithVite({ root: join(app, 'small'), logLevel: 'silent', build: { rollupOptions } });
    expect(output[0].code).not.toContain('WebAssembly');
    expect(gzipSync(output[0].code).length).toBeLessThan(2000);
  });

  test('adds only the chunk that is imported', async () => {
    const code = await bundle("export { flipRect } from 'cullkit/chunks';");
    expect(code.match(/#define \w+/g)).toEqual(['#define ck_has_flipRect']);
  });

  test('uses eval nowhere', () => {
    const scripts = readdirSync(installed, { recursive: true, encoding: 'utf8' }).filter((path) => /\.js$/.test(path));
    expect(scripts).toContain(join('dist', 'src', 'index.js'));
    const evaluates = /(?<![\w$])eval\s*\(|\bnew Function\b|(?<![\w$.])Function\(|node:vm/;
    expect(scripts.filter((path) => evaluates.test(readFileSync(join(installed, path), 'utf8')))).toEqual([]);
  });

  test('names the browser to install, and validates once that is there', async () => {
    const args = [join(app, 'node_modules/.bin/cullkit'), 'validate', '--only', 'projectBox', '--no-timings'];
    const before = await run(process.execPath, [...args, '--browser', 'packaged']);
    expect(before).toEqual({ code: 2, output: expect.stringMatching(/npm install .*@sparticuz\/chromium/) });

    mkdirSync(join(app, 'node_modules/@sparticuz'));
    symlinkSync(join(packageRoot, 'node_modules/@sparticuz/chromium'), join(app, 'node_modules/@sparticuz/chromium'));
    expect(await mustRun(process.execPath, TEST_BROWSER ? [...args, '--browser', TEST_BROWSER] : args)).toContain(
      'projectBox',
    );
  });
});
