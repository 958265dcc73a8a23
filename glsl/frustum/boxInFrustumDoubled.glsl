#include <cullkit/ck_extentsOutside>

/**
 * The centre and extent test in a world twice the size, so that the box is never halved. The doubled planes are
 * the same for every box, which lets a driver compute them once. Needs finite, non-empty bounds.
 * @family boxInFrustum
 * @see Fabian Giesen, "View frustum culling" (2010), method 4d
 */
bool boxInFrustumDoubled(vec3 bmin, vec3 bmax, vec4 planes[6]) {
    const vec4 doubling = vec4(1.0, 1.0, 1.0, 2.0);
    vec3 c = bmin + bmax;
    vec3 e = bmax - bmin;
    if (ck_extentsOutside(c, e, planes[0] * doubling)) return false;
    if (ck_extentsOutside(c, e, planes[1] * doubling)) return false;
    if (ck_extentsOutside(c, e, planes[2] * doubling)) return false;
    if (ck_extentsOutside(c, e, planes[3] * doubling)) return false;
    if (ck_extentsOutside(c, e, planes[4] * doubling)) return false;
    if (ck_extentsOutside(c, e, planes[5] * doubling)) return false;
    return true;
}
