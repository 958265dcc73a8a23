#include <cullkit/ck_rectFromSlopes>

/**
 * The exact screen rect of a view-space sphere, under a symmetric perspective projection.
 * Needs finite input and a radius that is not negative.
 * @returns False if the sphere reaches nearer than znear. Keep the object then: rect is the whole screen.
 * @space view
 * @camera symmetric
 * @see Arseny Kapoulkine, "Approximate projected bounds", after Mara and McGuire (2013)
 */
bool projectSphereView(vec3 c, float r, float znear, float P00, float P11, out vec4 rect) {
    rect = vec4(0.0, 0.0, 1.0, 1.0);
    float depth = -c.z;
    float frontDepth = depth - r;
    if (frontDepth < znear) return false;

    // Seen along y, and along x, the sphere is a circle. Its tangents are the direction to its centre, turned either
    // way by the angle whose cosine and sine are as the tangent's length and r.
    float clearance = frontDepth * (depth + r);
    vec2 tangent = sqrt(c.xy * c.xy + clearance);
    vec2 across = tangent * c.xy;
    vec2 ahead = tangent * depth;
    float turnAcross = r * depth;
    vec2 turnAhead = r * c.xy;
    // No divisor is truly under the clearance, but beside a huge sphere rounding could flip its sign.
    vec2 lo = (across - turnAcross) / max(ahead + turnAhead, clearance);
    vec2 hi = (across + turnAcross) / max(ahead - turnAhead, clearance);
    rect = ck_rectFromSlopes(lo, hi, P00, P11);
    return true;
}
