import { useWebGpu } from '../../../harness/device/webgpu/support.js';
import { testRandomPrograms } from './random.js';

// A longer run: RANDOM_PROGRAMS=1000 npx vitest run --config test/slow.config.ts test/codegen/backends/wgsl
testRandomPrograms(useWebGpu(), 4, Number(process.env.RANDOM_PROGRAMS ?? 40));
