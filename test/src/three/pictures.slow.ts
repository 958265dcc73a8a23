import { describe } from 'vitest';
import { testPictures, useBrowser } from './pictures.js';

/** RANDOM_TOWNS=50 tries more of them. */
const TOWNS = Number(process.env.RANDOM_TOWNS ?? 2);
const load = useBrowser();
let nextSeed = 10;
const seeds = (count = TOWNS) => Array.from({ length: count }, () => nextSeed++);

/** Those that meet what differs between the back ends. */
const ON_EACH_BACK_END = [
  'several cameras in one frame',
  'nodes that shade by an instanced attribute',
  'a count that changes',
  'instanced attributes of its own',
  'instanced attributes of its own, at every level',
  'a material for each group',
  'shadows cast from off screen',
  'shadows of every level',
  "a point light's six shadows",
  'sorted',
  'shadows',
  'a wall',
  'its groups leave out its front',
  'a clipping group cuts it',
  'instances behind the wall and beside it',
];
/**
 * Without a culler, r170's WebGPURenderer misses a new geometry, count or colour, and what it then draws depends on
 * what it drew before. So it is held only to scenes with no such edits.
 */
const ON_THE_OLDEST = [
  'several cameras in one frame',
  'update ranges',
  'update ranges of a translation alone',
  'nodes that shade by an instanced attribute',
  'instanced attributes of its own',
  'instanced attributes of its own, at every level',
  'a material for each group',
  'shadows of every level',
  "a point light's six shadows",
  'sorted',
  'a wall',
  'it is transparent',
  'a node moves it',
  'a node on an ordinary material moves it',
];

describe('with the newest three.js', () => {
  const three = 'three';
  describe('WebGLRenderer', () =>
    testPictures(load, { three, kind: 'WebGLRenderer', seeds: seeds(), only: ['a wall'] }));
  describe('WebGPU back end', () =>
    testPictures(load, { three, kind: 'WebGPU back end', seeds: seeds(), only: ['a wall'] }));
  describe('WebGPU back end, with MSAA', () =>
    testPictures(load, { three, kind: 'WebGPU back end', antialias: true, seeds: [] }));
  describe('WebGL back end', () =>
    testPictures(load, { three, kind: 'WebGL back end', seeds: seeds(), only: ON_EACH_BACK_END }));
});

describe('with the oldest three.js', () => {
  const three = 'three-oldest';
  describe('WebGLRenderer', () => testPictures(load, { three, kind: 'WebGLRenderer', antialias: true, seeds: [] }));
  describe.each(['WebGPU back end', 'WebGL back end'] as const)('%s', (kind) =>
    testPictures(load, { three, kind, seeds: [], only: ON_THE_OLDEST, miscounts: kind === 'WebGL back end' }),
  );
});

// With MSAA and no culler, SwiftShader draws specks of edge-on triangles through nearer walls in about one town in five.
describe('random towns with MSAA, on llvmpipe', () => {
  const loadOnMesa = useBrowser({ driver: 'llvmpipe', browser: undefined });
  describe.each([
    ['three', 'WebGLRenderer'],
    ['three', 'WebGL back end'],
    ['three-oldest', 'WebGLRenderer'],
  ] as const)('%s, %s', (three, kind) =>
    testPictures(loadOnMesa, { three, kind, antialias: true, seeds: seeds(4 * TOWNS), only: ['a wall'] }),
  );
});
