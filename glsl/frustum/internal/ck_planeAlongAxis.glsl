#include <cullkit/ck_select>

/**
 * The blend of two planes that is parallel to a coordinate axis, or `a` if there is none.
 * Whatever is inside both planes is inside any blend of them.
 */
vec4 ck_planeAlongAxis(vec4 a, vec4 b, int axis) {
    bvec3 onAxis = equal(ivec3(0, 1, 2), ivec3(axis));
    float tiltA = onAxis.x ? a.x : onAxis.y ? a.y : a.z;
    float tiltB = onAxis.x ? b.x : onAxis.y ? b.y : b.z;
    if (sign(tiltA) == sign(tiltB)) return a;
    // Weights that sum to 1 keep a blend of blends from underflowing.
    vec2 weights = abs(vec2(tiltB, tiltA)) / (abs(tiltA) + abs(tiltB));
    vec4 blend = a * weights.x + b * weights.y;
    // What rounding leaves on the axis must go: a huge box would magnify it.
    return vec4(ck_select(onAxis, vec3(0.0), blend.xyz), blend.w);
}
