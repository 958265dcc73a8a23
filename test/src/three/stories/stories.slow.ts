import { describe } from 'vitest';
import { useBrowser } from '../pictures.js';
import { testStories } from './stories.js';

const load = useBrowser();

describe('the image and the scene are as with no culler', () => {
  describe('on WebGPURenderer, when', () => testStories(load, 'three', 'WebGPU back end'));
  describe('on the oldest WebGLRenderer, when', () => testStories(load, 'three-oldest', 'WebGLRenderer'));
});
