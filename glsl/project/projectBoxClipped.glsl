#include <cullkit/ck_clipCornersShared>
#include <cullkit/ck_growNdcBounds>
#include <cullkit/ck_rectFromNdc>
#include <cullkit/depthRange>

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
    vec4 corners[8];
    float pastNear[8];
    for (int i = 0; i < 8; i++) {
        corners[i] = i < 4 ? lower[i & 3] : upper[i & 3];
        float z = depthRange == DEPTH_RANGE_REVERSED ? -corners[i].z : corners[i].z;
        pastNear[i] = depthRange == DEPTH_RANGE_ZERO_TO_ONE ? z : z + corners[i].w;
    }

    // What is left has the corners past the plane, and a vertex on each edge that crosses it.
    vec4 ahead = vec4(unbounded, unbounded, -unbounded, -unbounded);
    vec4 behind = ahead;
    for (int i = 0; i < 8; i++) {
        if (pastNear[i] >= 0.0) ck_growNdcBounds(corners[i], ahead, behind);
        for (int axis = 0; axis < 3; axis++) {
            int j = i | (1 << axis);
            if (j != i && (pastNear[i] >= 0.0) != (pastNear[j] >= 0.0)) {
                vec2 weights = vec2(pastNear[j], -pastNear[i]) / (pastNear[j] - pastNear[i]);
                ck_growNdcBounds(corners[i] * weights.x + corners[j] * weights.y, ahead, behind);
            }
        }
    }
    // Only bounds that nothing was added to are this far inside out.
    if (ahead.x - ahead.z > unbounded) return vec4(1.0, 1.0, 0.0, 0.0);

    // A line from a point ahead to one behind runs off the screen, away from where the latter's xy / w falls.
    vec2 lo = mix(ahead.xy, vec2(-unbounded), greaterThan(behind.zw, ahead.xy));
    vec2 hi = mix(ahead.zw, vec2(unbounded), lessThan(behind.xy, ahead.zw));
    return ck_rectFromNdc(lo, hi);
}
