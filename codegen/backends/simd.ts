export { emitSimd, hasSimdForm } from './simd/index.js';
