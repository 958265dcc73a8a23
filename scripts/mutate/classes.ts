// The private GLSL that only a class uses is tested through that class. Its JavaScript back end calls the twins, so its
// checks are bundled with twins that can be swapped for a mutant's.
import { existsSync, readFileSync } from 'node:fs';
import { build, type Plugin } from 'esbuild';
import * as privateTwins from '../../src/generated/private32.js';
import { filesUnder } from '../build/step.js';

/** Each folder of `src/` whose `test/src/<folder>/properties.ts` exports FALLBACK_CHECKS. */
const FOLDERS = ['batch', 'occlusion'];

export interface ClassChecks {
  /** The private functions that the folder's JavaScript calls. */
  calls: Set<string>;
  /** Each throws if it fails. */
  checks: (() => void)[];
  /** Replaces some twins, and restores all others. */
  use(twins: object): void;
}

const NAMES = Object.keys(privateTwins).join(', ');

const swappableTwins: Plugin = {
  name: 'swappable twins',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /generated\/private32\.js$/ }, () => ({ path: 'twins', namespace: 'swappable' }));
    onLoad({ filter: /twins/, namespace: 'swappable' }, () => ({
      contents: `export let ${NAMES}; export function swap(twins) { ({ ${NAMES} } = twins); }`,
    }));
  },
};

async function load(folder: string): Promise<ClassChecks> {
  const contents = `
    export { FALLBACK_CHECKS } from './test/src/${folder}/properties.ts';
    export { swap } from './src/generated/private32.js';`;
  const stdin = { contents, resolveDir: '.' };
  const options = { bundle: true, write: false, format: 'esm', platform: 'node' } as const;
  const { outputFiles } = await build({ stdin, ...options, plugins: [swappableTwins] });
  const { FALLBACK_CHECKS, swap } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
  const sources = filesUnder(`src/${folder}`).filter((path) => !path.includes('assembly'));
  const calls = sources.flatMap((path) => readFileSync(path, 'utf8').match(/\bck_\w+(?=\()/g) ?? []);
  return { calls: new Set(calls), checks: FALLBACK_CHECKS, use: (twins) => swap({ ...privateTwins, ...twins }) };
}

export function loadClassChecks(): Promise<ClassChecks[]> {
  return Promise.all(FOLDERS.filter((folder) => existsSync(`test/src/${folder}/properties.ts`)).map(load));
}
