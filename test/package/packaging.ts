import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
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

function filesOf(ending: string) {
  const paths = readdirSync(installed, { recursive: true, encoding: 'utf8' }).map((path) => join(installed, path));
  return paths.filter((path) => path.endsWith(ending) && statSync(path).isFile());
}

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

  test('depends on nothing, and takes under 10 MB', () => {
    const { dependencies, optionalDependencies, peerDependencies, peerDependenciesMeta } = manifest;
    expect({ ...dependencies, ...optionalDependencies }).toEqual({});
    expect(Object.keys(peerDependencies).filter((peer) => !peerDependenciesMeta[peer]?.optional)).toEqual([]);
    const onDisk = filesOf('').reduce((sum, path) => sum + Math.ceil(statSync(path).size / 4096) * 4096, 0);
    expect(onDisk).toBeLessThan(10e6);
  });

  test('has types that name no package but the peers', () => {
    const named = filesOf('.d.ts').flatMap((path) =>
      [
        ...readFileSync(path, 'utf8').matchAll(
          /(?:from |import\(|types=)['"]([^.'"][^'"]*)['"]|\b(NodeJS|Buffer)[.<;,)]/g,
        ),
      ]
        .map(([, specifier, global]) => specifier ?? global)
        .filter((name) => !(name.split('/')[0] in manifest.peerDependencies))
        .map((name) => `${path}: ${name}`),
    );
    expect(named).toEqual([]);
  });

  test('has the licence of each library that it bundles', () => {
    const licences = readFileSync(join(installed, 'dist/THIRD_PARTY_LICENSES.md'), 'utf8');
    const bundles = filesOf('.js').map((path) => readFileSync(path, 'utf8'));
    const bundled = bundles.flatMap((code) => [...code.matchAll(/^\/\/ .*node_modules\/((?:@[^/]+\/)?[^/]+)/gm)]);
    const names = new Set([...bundled.map(([, name]) => name), 'twgl.js']);
    expect(names).toContain('puppeteer-core');
    expect([...names].filter((name) => !licences.includes(`\n## ${name} `))).toEqual([]);
    expect(licences).toContain('Permission is hereby granted');
  });

  test('has every file that its README and manual link to', () => {
    const targets = filesOf('.md')
      .filter((page) => !page.includes('THIRD_PARTY'))
      .flatMap((page) =>
        [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:|#)([^)#\s]+)/g)].map(([, link]) =>
          join(page, '..', link),
        ),
      );
    expect(targets).toContain(join(installed, 'docs/reference.md'));
    expect(targets.filter((path) => !existsSync(path))).toEqual([]);
  });

  test.each(['cullkit', 'cullkit/f64'])(
    'adds what the manual says, and no WebAssembly for any one twin of %s',
    async (entry) => {
      const sizes = [];
      for (const name of functionNames) {
        const code = await bundle(`export { ${name} } from '${entry}';`);
        expect(code, name).not.toContain('WebAssembly');
        sizes.push([name, gzipSync(code).length]);
      }
      expect(sizes.filter(([name, size]) => size >= (name === 'projectBoxClipped' ? 2850 : 2000))).toEqual([]);
    },
  );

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

  test('uses eval in nothing that a page loads', () => {
    const files = readdirSync(installed, { recursive: true, encoding: 'utf8' });
    // dist/node/ holds libraries too, and no page loads it.
    const scripts = files.filter((path) => path.endsWith('.js') && !path.startsWith(join('dist', 'node')));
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
