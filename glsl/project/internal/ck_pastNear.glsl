#include <cullkit/depthRange>

/** How far each of four clip-space points lies past the near plane. Negative is on the eye's side. */
vec4 ck_pastNear(mat4 points, int depthRange) {
    mat4 rows = transpose(points);
    vec4 z = depthRange == DEPTH_RANGE_REVERSED ? -rows[2] : rows[2];
    return depthRange == DEPTH_RANGE_ZERO_TO_ONE ? z : z + rows[3];
}
