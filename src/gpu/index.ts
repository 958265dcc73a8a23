export type { CullOptions } from './cullOptions.js';
export { DepthPyramid, type DepthPyramidOptions } from './DepthPyramid.js';
export { GpuCuller } from './GpuCuller.js';
