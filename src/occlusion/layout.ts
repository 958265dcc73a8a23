// The areas through which JavaScript and the kernels talk, by their addresses. Both languages compile this file.

/** In pixels. The margin at an occluder's edges allows for the rounding of coordinates up to this. */
export const LARGEST_SIDE = 8192;
/** How many boxes or spheres are tested in one call. The batch classes give no more. */
export const STAGED_ITEMS = 256;
/** Of one polygon. A seam has the planes of two, and at most two more edges than they have. */
export const MOST_EDGES = 12;
export const MOST_PLANES = 6;

/** The arguments of ck_boxFootprint: 16 floats of vp, 2 of size and 3 of origin. The first page is the compiler's. */
export const CAMERA = 65536;
/** Boxes or spheres, in the quads that the batch classes store. */
export const ITEMS = CAMERA + 128;
/** For each quad, four each of: first column, first row, last column and last row, as integers, and depth. */
export const FOOTPRINTS = ITEMS + STAGED_ITEMS * 24;
/** A byte for each item. */
export const VERDICTS = FOOTPRINTS + STAGED_ITEMS * 20;
/** For each edge, a slope and an offset: row y starts no sooner, or ends no later, than slope * y + offset. */
export const LEFT_EDGES = VERDICTS + STAGED_ITEMS;
export const RIGHT_EDGES = LEFT_EDGES + (2 * MOST_EDGES + 2) * 8;
/** For each plane, a, b, c and least: a tile's depth on it is the greater of a * column + b * row + c, and least. */
export const PLANES = RIGHT_EDGES + (2 * MOST_EDGES + 2) * 8;
/** One float: the depth at which fillOutlines fills. */
export const OUTLINE_DEPTH = PLANES + 2 * MOST_PLANES * 16;
/** Where the parts that depend on the buffer's size begin. */
export const PICTURE = CAMERA + 16384;
