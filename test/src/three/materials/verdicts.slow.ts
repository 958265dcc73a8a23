import { describe } from 'vitest';
import { useBrowser } from '../pictures.js';
import { testVerdicts } from './verdicts.js';

const load = useBrowser();

describe('the newest WebGL back end', () => testVerdicts(load, 'three', 'WebGL back end'));
describe.each(['WebGLRenderer', 'WebGPU back end', 'WebGL back end'] as const)('the oldest %s', (kind) =>
  testVerdicts(load, 'three-oldest', kind, 170),
);
