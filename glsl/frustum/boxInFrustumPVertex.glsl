#include <cullkit/ck_productsOutside>

/**
 * The plane test by the greater of two products on each axis, which finds the most inside corner without naming it.
 * Needs finite, non-empty bounds.
 * @family boxInFrustum
 * @see Fabian Giesen, "View frustum culling" (2010), method 4
 */
bool boxInFrustumPVertex(vec3 bmin, vec3 bmax, vec4 planes[6]) {
    if (ck_productsOutside(bmin, bmax, planes[0])) return false;
    if (ck_productsOutside(bmin, bmax, planes[1])) return false;
    if (ck_productsOutside(bmin, bmax, planes[2])) return false;
    if (ck_productsOutside(bmin, bmax, planes[3])) return false;
    if (ck_productsOutside(bmin, bmax, planes[4])) return false;
    if (ck_productsOutside(bmin, bmax, planes[5])) return false;
    return true;
}
