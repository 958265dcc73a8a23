// Geometry by brute force in doubles. It imports nothing from the project and uses none of glsl/'s formulas.

/** Seeded cameras of five kinds in three depth ranges, and the plain one that examples use. */
export * from './cameras.js';
/** Seeded boxes, spheres and matrices that crowd where faults live. */
export * from './cases.js';
/** Half-spaces of a matrix or of planes; clipping a box by them; which answers rounding allows. */
export * from './frustum.js';
export * from './random.js';
/** Bounds on rounding error, by the number of operations. */
export * from './rounding.js';
/** The least and greatest screen rect that rounding allows, for boxes and spheres. */
export * from './screen.js';
export * from './vectors.js';
