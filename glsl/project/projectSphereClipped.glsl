#include <cullkit/ck_rectFromNdc>
#include <cullkit/ck_sphereReach>

/**
 * The exact screen rect of what the near plane leaves of a view-space sphere. The eye may be inside it.
 * Needs finite input and a radius that is not negative.
 * @param znear The depth at which the sphere is cut. With an oblique near plane, the least depth that can be seen.
 * @param projection Perspective with the eye at the origin, or orthographic. It may be off-axis, sheared or flipped.
 * @returns An empty rect if nothing is left.
 * @space view
 * @see Michael Mara and Morgan McGuire, "2D Polyhedral Bounds of a Clipped, Perspective-Projected 3D Sphere" (2013)
 */
vec4 projectSphereClipped(vec3 c, float r, float znear, mat4 projection) {
    if (r - c.z < znear) return vec4(1.0, 1.0, 0.0, 0.0);
    mat4 rows = transpose(projection);
    vec2 lo = -vec2(ck_sphereReach(-rows[0], rows[3], c, r, znear), ck_sphereReach(-rows[1], rows[3], c, r, znear));
    vec2 hi = vec2(ck_sphereReach(rows[0], rows[3], c, r, znear), ck_sphereReach(rows[1], rows[3], c, r, znear));
    // Rounding may cross the bounds of a tiny sphere, which would read as empty.
    return ck_rectFromNdc(min(lo, hi), max(lo, hi));
}
