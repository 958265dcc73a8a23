#include <cullkit/ck_extentsOutside>

/**
 * The plane test for a box that is stored as centre and half extent. Needs finite input.
 * @param e Half the size on each axis, not negative.
 * @family boxInFrustum
 * @see Fabian Giesen, "View frustum culling" (2010), method 4c
 */
bool extentsInFrustum(vec3 c, vec3 e, vec4 planes[6]) {
    if (ck_extentsOutside(c, e, planes[0])) return false;
    if (ck_extentsOutside(c, e, planes[1])) return false;
    if (ck_extentsOutside(c, e, planes[2])) return false;
    if (ck_extentsOutside(c, e, planes[3])) return false;
    if (ck_extentsOutside(c, e, planes[4])) return false;
    if (ck_extentsOutside(c, e, planes[5])) return false;
    return true;
}
