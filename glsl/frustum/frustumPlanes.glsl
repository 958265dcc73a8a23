#include <cullkit/ck_clipPlanes>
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
    ck_clipPlanes(vp, depthRange, planes);
    planes[0] = ck_unitPlane(planes[0]);
    planes[1] = ck_unitPlane(planes[1]);
    planes[2] = ck_unitPlane(planes[2]);
    planes[3] = ck_unitPlane(planes[3]);
    planes[4] = ck_unitPlane(planes[4]);
    planes[5] = ck_unitPlane(planes[5]);
}
