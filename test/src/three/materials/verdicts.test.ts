import { describe } from 'vitest';
import { useBrowser } from '../pictures.js';
import { testVerdicts } from './verdicts.js';

// verdicts.slow.ts has the other releases and renderers.
const load = useBrowser();

describe('WebGLRenderer', () => testVerdicts(load, 'three', 'WebGLRenderer'));
describe('WebGPURenderer', () => testVerdicts(load, 'three', 'WebGPU back end'));
