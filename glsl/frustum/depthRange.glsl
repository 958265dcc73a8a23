/** Clip-space depth runs from -1 at the near plane to 1 at the far plane, as in WebGL. */
const int DEPTH_RANGE_NEGATIVE_ONE_TO_ONE = 0;
/** Clip-space depth runs from 0 at the near plane to 1 at the far plane. */
const int DEPTH_RANGE_ZERO_TO_ONE = 1;
/** Clip-space depth runs from 1 at the near plane to 0 at the far plane. */
const int DEPTH_RANGE_REVERSED = 2;
