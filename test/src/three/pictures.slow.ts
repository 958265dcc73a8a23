import { describe } from 'vitest';
import { testPictures, useBrowser } from './pictures.js';

/** RANDOM_TOWNS=50 tries more of them. */
const TOWNS = Number(process.env.RANDOM_TOWNS ?? 2);
const load = useBrowser();
let nextSeed = 10;
const seeds = () => Array.from({ length: TOWNS }, () => nextSeed++);

describe.each(['three', 'three-oldest'])('with %s', (three) => {
  describe.each(['WebGLRenderer', 'WebGPU back end', 'WebGL back end'] as const)('%s', (kind) =>
    testPictures(load, { three, kind, antialias: kind === 'WebGPU back end', seeds: seeds() }),
  );
});
