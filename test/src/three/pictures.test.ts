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
    only: [
      'instanced attributes of its own, at every level',
      'shadows cast from off screen',
      'shadows of every level',
      "a point light's six shadows",
      'geometries that are switched, replaced and packed',
      'shadows',
    ],
  }));

describe('WebGPURenderer', () =>
  testPictures(load, {
    three: 'three',
    kind: 'WebGPU back end',
    seeds: [],
    only: ['shadows of every level', 'sorted', 'a wall'],
  }));

describe('the image and the scene are as with no culler when', () => testStories(load, 'three', 'WebGLRenderer'));
