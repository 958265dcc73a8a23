// three.js, under the number of a release that has not come yet.
export * from '../../../node_modules/three/build/three.module.js';
export const REVISION = '999';
