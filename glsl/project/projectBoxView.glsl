#include <cullkit/ck_rectFromSlopes>

/**
 * The exact screen rect of a box that is axis-aligned in view space, under a symmetric perspective projection.
 * Needs finite input.
 * @param e Half the size on each axis, not negative.
 * @returns False if the box reaches nearer than znear. Keep the object then: rect is the whole screen.
 * @space view
 * @camera symmetric
 * @see Arseny Kapoulkine, "Approximate projected bounds"
 */
bool projectBoxView(vec3 c, vec3 e, float znear, float P00, float P11, out vec4 rect) {
    rect = vec4(0.0, 0.0, 1.0, 1.0);
    float frontDepth = -c.z - e.z;
    if (frontDepth < znear) return false;

    // A side looks farthest from the middle of the screen at the front face, and closest to it at the back face.
    float atFront = 1.0 / frontDepth;
    float atBack = 1.0 / (e.z - c.z);
    vec2 lo = c.xy - e.xy;
    vec2 hi = c.xy + e.xy;
    lo *= vec2(lo.x < 0.0 ? atFront : atBack, lo.y < 0.0 ? atFront : atBack);
    hi *= vec2(hi.x < 0.0 ? atBack : atFront, hi.y < 0.0 ? atBack : atFront);
    rect = ck_rectFromSlopes(lo, hi, P00, P11);
    return true;
}
