#include <cullkit/ck_planeDistance>

/**
 * How far inside a plane a box reaches, at the corner that the normal points to (the p-vertex).
 * With bmin and bmax swapped, how far inside its least inside corner is.
 */
float ck_boxDistance(vec3 bmin, vec3 bmax, vec4 plane) {
    return ck_planeDistance(mix(bmax, bmin, lessThan(plane.xyz, vec3(0.0))), plane);
}
