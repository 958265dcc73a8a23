#include <cullkit/ck_clipCornersShared>
#include <cullkit/ck_growByCrossings>
#include <cullkit/ck_growByPoints>
#include <cullkit/ck_rectFromNdc>

/**
 * The exact screen rect of what the near plane leaves of a box. Needs finite, non-empty bounds.
 * @param vp Any projection * view: off-axis, oblique, orthographic or with no far plane.
 * @returns An empty rect if nothing is left. An oblique near plane can leave points beside the eye: the rect then
 * has no bound on that side, and reaches to 5e29.
 */
vec4 projectBoxClipped(vec3 bmin, vec3 bmax, mat4 vp, int depthRange) {
    const float unbounded = 1e30;
    mat4 lower, upper;
    ck_clipCornersShared(bmin, bmax, vp, lower, upper);

    // What is left has the corners past the plane, and a vertex on each edge that crosses it.
    vec4 ahead = vec4(unbounded, unbounded, -unbounded, -unbounded);
    vec4 behind = ahead;
    ck_growByPoints(lower, depthRange, ahead, behind);
    ck_growByPoints(upper, depthRange, ahead, behind);
    mat4 left = mat4(lower[0], lower[2], upper[0], upper[2]), right = mat4(lower[1], lower[3], upper[1], upper[3]);
    mat4 bottom = mat4(lower[0], lower[1], upper[0], upper[1]), top = mat4(lower[2], lower[3], upper[2], upper[3]);
    ck_growByCrossings(left, right, depthRange, ahead, behind);
    ck_growByCrossings(bottom, top, depthRange, ahead, behind);
    ck_growByCrossings(lower, upper, depthRange, ahead, behind);
    // Only bounds that nothing was added to are this far inside out.
    if (ahead.x - ahead.z > unbounded) return vec4(1.0, 1.0, 0.0, 0.0);

    // A line from a point ahead to one behind runs off the screen, away from where the latter's xy / w falls.
    vec2 lo = vec2(behind.z > ahead.x ? -unbounded : ahead.x, behind.w > ahead.y ? -unbounded : ahead.y);
    vec2 hi = vec2(behind.x < ahead.z ? unbounded : ahead.z, behind.y < ahead.w ? unbounded : ahead.w);
    return ck_rectFromNdc(lo, hi);
}
