import { describe } from 'vitest';
import { useBrowser } from '../pictures.js';
import { testInstances } from './cases.js';

// cases.slow.ts has WebGPURenderer.
const load = useBrowser();

describe('WebGLRenderer', () => testInstances(load, 'three', 'WebGLRenderer'));
