import { describe } from 'vitest';
import { useBrowser } from '../pictures.js';
import { testProperties } from './properties.js';

const load = useBrowser();

describe.each(['WebGLRenderer', 'WebGPU back end'] as const)('%s', (kind) => testProperties(load, 'three', kind));
