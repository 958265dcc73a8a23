#include <cullkit/ck_cornersOutside>

/**
 * The plane test on all 8 corners: false only if they are all outside one plane. Needs finite, non-empty bounds.
 * @family boxInFrustum
 * @see Fabian Giesen, "View frustum culling" (2010), method 1
 */
bool boxInFrustumCorners(vec3 bmin, vec3 bmax, vec4 planes[6]) {
    if (ck_cornersOutside(bmin, bmax, planes[0])) return false;
    if (ck_cornersOutside(bmin, bmax, planes[1])) return false;
    if (ck_cornersOutside(bmin, bmax, planes[2])) return false;
    if (ck_cornersOutside(bmin, bmax, planes[3])) return false;
    if (ck_cornersOutside(bmin, bmax, planes[4])) return false;
    if (ck_cornersOutside(bmin, bmax, planes[5])) return false;
    return true;
}
