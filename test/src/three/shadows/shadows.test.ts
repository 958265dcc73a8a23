import { describe } from 'vitest';
import { useBrowser } from '../pictures.js';
import { testShadows } from './shadows.js';

// shadows.slow.ts has the other cases, releases and renderers.
const load = useBrowser();

describe('WebGLRenderer', () =>
  testShadows(load, {
    three: 'three',
    kind: 'WebGLRenderer',
    only: /^(a wide filter|a point light|instances|.* later.*)$/,
  }));
