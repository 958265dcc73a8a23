import { describe } from 'vitest';
import { testPictures, useBrowser } from './pictures.js';
import { testStories } from './stories/stories.js';

// pictures.slow.ts has the other releases and renderers.
const load = useBrowser();

// In some towns, such as 2, SwiftShader draws specks through walls. pictures.slow.ts tries many on llvmpipe.
describe('WebGLRenderer, with MSAA', () =>
  testPictures(load, { three: 'three', kind: 'WebGLRenderer', antialias: true, seeds: [1, 6] }));

describe('the oldest WebGLRenderer', () =>
  testPictures(load, {
    three: 'three-oldest',
    kind: 'WebGLRenderer',
    seeds: [3],
    only: /shadows|switched|at every level/,
  }));

describe('WebGPURenderer', () =>
  testPictures(load, {
    three: 'three',
    kind: 'WebGPU back end',
    seeds: [],
    only: /^(a wall|sorted|shadows of every level)$/,
  }));

describe('the image and the scene are as with no culler when', () => testStories(load, 'three', 'WebGLRenderer'));
