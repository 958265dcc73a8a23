#include <cullkit/ck_unitPlane>
#include <cullkit/depthRange>

/**
 * The six planes of a camera, in the space that its matrix takes points from.
 * @param vp Any projection, or projection * view: off-axis, oblique, orthographic or with no far plane.
 * @param planes Left, right, bottom, top, near, far. Normals are unit and inside is dot(n, p) + w >= 0.
 * A plane at infinity is (0, 0, 0, 1e38), which passes everything.
 * @recommended
 * @see StratusGFX, article on axis-aligned bounding boxes
 */
void frustumPlanes(mat4 vp, int depthRange, out vec4 planes[6]) {
    mat4 rows = transpose(vp);
    vec4 leastDepth = depthRange == DEPTH_RANGE_NEGATIVE_ONE_TO_ONE ? rows[3] + rows[2] : rows[2];
    vec4 greatestDepth = rows[3] - rows[2];
    bool reversed = depthRange == DEPTH_RANGE_REVERSED;
    planes[0] = ck_unitPlane(rows[3] + rows[0]);
    planes[1] = ck_unitPlane(rows[3] - rows[0]);
    planes[2] = ck_unitPlane(rows[3] + rows[1]);
    planes[3] = ck_unitPlane(rows[3] - rows[1]);
    planes[4] = ck_unitPlane(reversed ? greatestDepth : leastDepth);
    planes[5] = ck_unitPlane(reversed ? leastDepth : greatestDepth);
}
