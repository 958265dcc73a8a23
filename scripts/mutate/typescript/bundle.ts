import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, type Plugin } from 'esbuild';
import { type Mutant, withSwitches } from './mutants.js';

/** A CommonJS script with every mutant in it. It exports a function for each test file, which loads that file. */
export async function bundleTests(testFiles: string[], mutants: Mutant[]): Promise<string> {
  const switches: Plugin = {
    name: 'switches',
    setup({ onLoad }) {
      onLoad({ filter: /test.support.browser\.ts$/ }, () => ({ contents: 'module.exports = {};' }));
      onLoad({ filter: /\.ts$/ }, ({ path }) => {
        const source = withSwitches(relative('.', path), readFileSync(path, 'utf8'), mutants);
        return { contents: source.replaceAll('import.meta.url', JSON.stringify(pathToFileURL(path))), loader: 'ts' };
      });
    },
  };
  const loaders = testFiles.map((path) => `${JSON.stringify(path)}: () => require(${JSON.stringify(`./${path}`)})`);
  const { outputFiles } = await build({
    stdin: { contents: `module.exports = { ${loaders} };`, resolveDir: '.' },
    bundle: true,
    write: false,
    platform: 'node',
    packages: 'external',
    banner: { js: "'use strict';" },
    logLevel: 'error',
    plugins: [switches],
  });
  return outputFiles[0].text;
}
