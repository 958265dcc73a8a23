/** Where a projection puts the near and far planes. In GLSL these are the constants of `<cullkit/depthRange>`. */
export const DepthRange = {
  /** Near is -1 and far is 1, as in WebGL. */
  NegativeOneToOne: 0,
  /** Near is 0 and far is 1. */
  ZeroToOne: 1,
  /** Near is 1 and far is 0. */
  Reversed: 2,
} as const;

export type DepthRange = (typeof DepthRange)[keyof typeof DepthRange];
