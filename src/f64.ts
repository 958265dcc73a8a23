export { aabbFromPoints, type PointLayout } from './aabbFromPoints.js';
export { DepthRange } from './depthRange.js';
export * from './generated/f64.js';
