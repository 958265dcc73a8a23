export type { OccluderCandidate, OcclusionStats } from './Frame.js';
export { Occluder, type OccluderOptions } from './Occluder.js';
export { OcclusionBuffer } from './OcclusionBuffer.js';
