import { describe } from 'vitest';
import { useBrowser } from '../pictures.js';
import { testShadows } from './shadows.js';

/** Those that meet what differs between renderers and releases. */
const EVERYWHERE = /^(a sun|a point light|VSM|instances|a batch|.* frozen later.*|.* within a frame|.* nodes .*)$/;

describe('on llvmpipe', () => {
  const load = useBrowser({ driver: 'llvmpipe', browser: undefined });
  describe('WebGLRenderer, with MSAA', () =>
    testShadows(load, { three: 'three', kind: 'WebGLRenderer', antialias: true }));
  describe('the oldest WebGLRenderer', () =>
    testShadows(load, { three: 'three-oldest', kind: 'WebGLRenderer', only: EVERYWHERE }));
  // It counts the triangles of instances wrongly.
  describe('the oldest WebGL back end', () =>
    testShadows(load, { three: 'three-oldest', kind: 'WebGL back end', release: 170, only: /^a sun$|frozen later/ }));
});

describe('WebGPU back end', () =>
  testShadows(useBrowser(), { three: 'three', kind: 'WebGPU back end', only: EVERYWHERE }));
