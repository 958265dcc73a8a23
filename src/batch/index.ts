export type { SetOptions } from './BoundsSet.js';
export { BoxSet } from './BoxSet.js';
export { BoxTree } from './BoxTree.js';
export { SphereSet } from './SphereSet.js';
export type { ScreenResult, ScreenView } from './screen.js';
