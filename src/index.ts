export { DepthRange } from './depthRange.js';
export * from './generated/f32.js';
