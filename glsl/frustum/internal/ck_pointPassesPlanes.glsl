#include <cullkit/ck_planeDistance>

/** Whether a point is inside every plane by at least `margin`, which may be negative. NaN passes. */
bool ck_pointPassesPlanes(vec3 p, float margin, vec4 planes[6]) {
    // The sides share one branch: a CPU can guess whether a point is out, but not by which side.
    int sides = int(ck_planeDistance(p, planes[0]) < margin) | int(ck_planeDistance(p, planes[1]) < margin)
        | int(ck_planeDistance(p, planes[2]) < margin) | int(ck_planeDistance(p, planes[3]) < margin);
    if (sides != 0) return false;
    return !(ck_planeDistance(p, planes[4]) < margin || ck_planeDistance(p, planes[5]) < margin);
}
