// The SIMD version of ../ScalarKernels.ts and ../ScalarGeometry.ts. ../Raster.ts describes the kernels and their data.

export { place } from './arrays';
export { placeVertices, selectFaces } from './faces';
export { clearOutlines, fillOutlines, fillPolygon } from './fill';
export { isVisible, project, test } from './query';
export { clear } from './tiles';
export { sortFaces, traceEdge, traceLayer } from './trace';
