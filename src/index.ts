export { aabbFromPoints, type PointLayout } from './aabbFromPoints.js';
export * from './batch/index.js';
export { buildDepthPyramid } from './buildDepthPyramid.js';
export { DepthRange } from './depthRange.js';
export * from './generated/f32.js';
export * from './occlusion/index.js';
