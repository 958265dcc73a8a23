#include <cullkit/ck_planeDistance>

/** Whether a point is inside every plane by at least `margin`, which may be negative. NaN passes. */
bool ck_pointPassesPlanes(vec3 p, float margin, vec4 planes[6]) {
    if (ck_planeDistance(p, planes[0]) < margin) return false;
    if (ck_planeDistance(p, planes[1]) < margin) return false;
    if (ck_planeDistance(p, planes[2]) < margin) return false;
    if (ck_planeDistance(p, planes[3]) < margin) return false;
    if (ck_planeDistance(p, planes[4]) < margin) return false;
    if (ck_planeDistance(p, planes[5]) < margin) return false;
    return true;
}
