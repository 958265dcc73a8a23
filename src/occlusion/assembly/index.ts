// The SIMD version of ../ScalarKernels.ts. ../Raster.ts describes the kernels and their data.

export { clearOutlines, fillOutlines, fillPolygon } from './fill';
export { isVisible, project, test } from './query';
export { clear, place } from './tiles';
