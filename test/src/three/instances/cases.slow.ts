import { describe } from 'vitest';
import { useBrowser } from '../pictures.js';
import { testInstances } from './cases.js';

const load = useBrowser();

describe('WebGPURenderer', () => testInstances(load, 'three', 'WebGPU back end'));
