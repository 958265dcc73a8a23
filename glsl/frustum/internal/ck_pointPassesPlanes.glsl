#include <cullkit/ck_planeDistance>

/** Whether a point is inside every plane by at least `margin`, which may be negative. NaN passes. */
bool ck_pointPassesPlanes(vec3 p, float margin, vec4 planes[6]) {
    // The sides share one branch: a CPU can guess whether a point is out, but not by which side.
    bool left = ck_planeDistance(p, planes[0]) < margin, right = ck_planeDistance(p, planes[1]) < margin;
    bool below = ck_planeDistance(p, planes[2]) < margin, above = ck_planeDistance(p, planes[3]) < margin;
    if (left || right || below || above) return false;
    bool nearer = ck_planeDistance(p, planes[4]) < margin, farther = ck_planeDistance(p, planes[5]) < margin;
    return !(nearer || farther);
}
