// The areas through which JavaScript and the kernels talk, and their fields. Both languages compile this file.
// An address counts bytes. A field counts its area's numbers from the start of its record.

/** In pixels. The margin at an occluder's edges allows for the rounding of coordinates up to this. */
export const LARGEST_SIDE = 8192;
/**
 * In pixels: how far an occluder must reach past a pixel to cover it. A GPU may snap a vertex to a grid this coarse.
 * It also dwarfs the rounding of an edge in 32 bits, which is under 2^-22 of the buffer's width plus its height.
 */
export const MARGIN = 0.0625;
/** How many boxes or spheres are tested in one call. The batch classes give no more. */
export const STAGED_ITEMS = 256;
/** Of one polygon. A seam has the planes of two, and at most two more edges than they have. */
export const MOST_EDGES = 12;
export const MOST_PLANES = 10;
export const MOST_LAYERS = 64;
/** In pixels. A smaller face gains too little from being drawn by itself. */
export const LARGE_AREA = 256.0;
/** 2^-46. A face counts as edge-on when the terms of its determinant cancel to this, as rounding could give either sign. */
export const EDGE_ON = 1.0 / 70368744177664.0;
/** 2^40 pixels. Nearer to the eye's plane than this, doubles could not place an edge to within the margin. */
export const FARTHEST_OFF_SCREEN = 1099511627776.0;
/** 1 - 2^-23 takes off one rounding, so that storing a depth in 32 bits cannot bring it nearer. */
export const ROUND_DOWN = 1.0 - 1.0 / 8388608.0;

/** The bits of an outcode: 1 and 2 for x and y below the screen, 4 and 8 for above, and these for the two planes. */
export const NEAR = 16;
export const FAR = 32;

/** A face has the edges from its first up to its end. They have the face on their left, seen from its front. */
export enum Face {
  FirstEdge = 0,
  EndEdge = 1,
  /** -1 for a triangle. For a patch, the first of the vertices at the corners of a box round it. */
  Slab = 2,
  /** 1 for a patch that has bumps, whose slopes are not known. */
  IsRough = 3,
  Words = 4,
}
/** The first three run counter-clockwise in the slab's back, and those from SLAB_FRONT on in its front. */
export const SLAB_CORNERS = 8;
export const SLAB_FRONT = 4;

export enum Edge {
  From = 0,
  To = 1,
  /** The face on its right, or -1. */
  Across = 2,
  Words = 3,
}

/** Floats: the arguments of ck_boxFootprint. The first page is the compiler's. */
export const CAMERA = 65536;
export enum Lens {
  Vp = 0,
  Size = 16,
  Origin = 18,
  Words = 21,
}

/** Boxes or spheres, in the quads that the batch classes store: four of each number. The second vector starts here. */
export const ITEMS = CAMERA + 128;
export const ITEM_SECOND = 12;

/** In quads too: the first and last column and row as integers, and the depth. */
export const FOOTPRINTS = ITEMS + STAGED_ITEMS * 24;
export enum Footprint {
  Left = 0,
  Bottom = 4,
  Right = 8,
  Top = 12,
  Depth = 16,
  Words = 5,
}

/** A byte for each item. */
export const VERDICTS = FOOTPRINTS + STAGED_ITEMS * 4 * Footprint.Words;
/** For each edge, a slope and an offset: row y starts no sooner, or ends no later, than slope * y + offset. */
export const LEFT_EDGES = VERDICTS + STAGED_ITEMS;
export const RIGHT_EDGES = LEFT_EDGES + (2 * MOST_EDGES + 2) * 8;

/** A tile's depth on a plane is the greater of a * column + b * row + c, and the least. */
export const PLANES = RIGHT_EDGES + (2 * MOST_EDGES + 2) * 8;
export enum DepthPlane {
  A = 0,
  B = 1,
  C = 2,
  Least = 3,
  Words = 4,
}

/** Doubles: the matrix from a part's space to pixels, and the near plane as in Camera.near. */
export const TO_PIXELS = PLANES + 2 * MOST_PLANES * 4 * DepthPlane.Words;
export const NEAR_PLANE = TO_PIXELS + 16 * 8;

/** Doubles: the rect round the edges that have been traced. */
export const EXTENT = NEAR_PLANE + 4 * 8;
export enum Extent {
  Left = 0,
  Bottom = 1,
  Right = 2,
  Top = 3,
}

/** Integers: the bits of the greatest and of the least depth over 0 among the selected faces, and how many stand out. */
export const SELECTION = EXTENT + 4 * 8;
export enum Selected {
  Nearest = 0,
  Farthest = 1,
  Standouts = 2,
}

/** Integers: the first face of each layer, or -1. Layer 0 is not drawn, and one more takes what is beyond the last. */
export const LAYER_HEADS = SELECTION + 16;

/** Integers: where each of the arrays begins that depend on the size of the buffer, or of the part. They follow. */
export const ADDRESSES = LAYER_HEADS + 4 * (MOST_LAYERS + 4);
export const ARRAYS = CAMERA + 16384;
