/**
 * The blend of two planes that is parallel to a coordinate axis, or `a` if there is none.
 * Whatever is inside both planes is inside any blend of them.
 */
vec4 ck_planeAlongAxis(vec4 a, vec4 b, int axis) {
    float tiltA = a[axis];
    float tiltB = b[axis];
    if (sign(tiltA) == sign(tiltB)) return a;
    // Weights that sum to 1 keep a blend of blends from underflowing.
    vec2 weights = abs(vec2(tiltB, tiltA)) / (abs(tiltA) + abs(tiltB));
    // What rounding leaves on the axis must go: a huge box would magnify it.
    return mix(a * weights.x + b * weights.y, vec4(0.0), equal(ivec4(0, 1, 2, 3), ivec4(axis)));
}
