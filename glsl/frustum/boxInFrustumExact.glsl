#include <cullkit/ck_boxOutside>
#include <cullkit/ck_boxPassesPlanes>
#include <cullkit/ck_clipPlanes>
#include <cullkit/ck_planeAlongAxis>
#include <cullkit/ck_safeScale>

/**
 * Whether a box and a frustum share a point. Unlike the plane tests it has no false positives, however large the
 * box. Only a box that crosses a plane pays for that. Needs finite, non-empty bounds.
 * @param vp Any projection * view: off-axis, oblique, orthographic or with no far plane. If it shows nothing at all,
 * as when an oblique near plane cuts off the whole view or rounding has put the far plane behind the eye, a box may
 * still be kept.
 * @family boxInFrustum
 */
bool boxInFrustumExact(vec3 bmin, vec3 bmax, mat4 vp, int depthRange) {
    vec4 planes[6];
    ck_clipPlanes(vp * ck_safeScale(bmin, bmax), depthRange, planes);
    if (!ck_boxPassesPlanes(bmin, bmax, planes)) return false;
    if (ck_boxPassesPlanes(bmax, bmin, planes)) return true;

    // The other separating planes run through an edge of the frustum, parallel to one axis, or through a corner,
    // parallel to two. Blending the faces that meet there finds them with no inverse and no corner at infinity.
    // The steps are 8 corners, by 3 faces to start from, by 3 axes.
    for (int n = 0; n < 72; n++) {
        int face = (n >> 3) % 3;
        int axis = n / 24;
        vec4 acrossX = (n & 1) == 0 ? planes[0] : planes[1];
        vec4 acrossY = (n & 2) == 0 ? planes[2] : planes[3];
        vec4 acrossZ = (n & 4) == 0 ? planes[4] : planes[5];
        vec4 first = face == 0 ? acrossX : face == 1 ? acrossY : acrossZ;
        vec4 second = face == 0 ? acrossY : face == 1 ? acrossZ : acrossX;
        vec4 third = face == 0 ? acrossZ : face == 1 ? acrossX : acrossY;
        vec4 atEdge = ck_planeAlongAxis(first, second, axis);
        vec4 atCorner = ck_planeAlongAxis(atEdge, ck_planeAlongAxis(first, third, axis), (axis + 1) % 3);
        if (ck_boxOutside(bmin, bmax, atEdge) || ck_boxOutside(bmin, bmax, atCorner)) return false;
    }
    return true;
}
