#include <cullkit/ck_centreAndExtent>
#include <cullkit/ck_flippedExtentsOutside>

/**
 * The plane test with one dot product a plane: the half extent takes the signs of the normal and joins the centre.
 * Needs finite, non-empty bounds.
 * @family boxInFrustum
 * @see Fabian Giesen, "View frustum culling" (2010), method 5
 */
bool boxInFrustumSignFlip(vec3 bmin, vec3 bmax, vec4 planes[6]) {
    vec3 c, e;
    ck_centreAndExtent(bmin, bmax, c, e);
    if (ck_flippedExtentsOutside(c, e, planes[0])) return false;
    if (ck_flippedExtentsOutside(c, e, planes[1])) return false;
    if (ck_flippedExtentsOutside(c, e, planes[2])) return false;
    if (ck_flippedExtentsOutside(c, e, planes[3])) return false;
    if (ck_flippedExtentsOutside(c, e, planes[4])) return false;
    if (ck_flippedExtentsOutside(c, e, planes[5])) return false;
    return true;
}
