#include <cullkit/depthRange>

/** The planes of frustumPlanes, with normals of any length. */
void ck_clipPlanes(mat4 vp, int depthRange, out vec4 planes[6]) {
    mat4 rows = transpose(vp);
    vec4 leastDepth = depthRange == DEPTH_RANGE_NEGATIVE_ONE_TO_ONE ? rows[3] + rows[2] : rows[2];
    vec4 greatestDepth = rows[3] - rows[2];
    bool reversed = depthRange == DEPTH_RANGE_REVERSED;
    planes[0] = rows[3] + rows[0];
    planes[1] = rows[3] - rows[0];
    planes[2] = rows[3] + rows[1];
    planes[3] = rows[3] - rows[1];
    planes[4] = reversed ? greatestDepth : leastDepth;
    planes[5] = reversed ? leastDepth : greatestDepth;
}
