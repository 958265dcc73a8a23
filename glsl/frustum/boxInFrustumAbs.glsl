#include <cullkit/ck_centreAndExtent>
#include <cullkit/extentsInFrustum>

/**
 * The plane test by centre, half extent and the absolute value of each normal. Needs finite, non-empty bounds.
 * @family boxInFrustum
 * @see Fabian Giesen, "View frustum culling" (2010), method 4b
 */
bool boxInFrustumAbs(vec3 bmin, vec3 bmax, vec4 planes[6]) {
    vec3 c, e;
    ck_centreAndExtent(bmin, bmax, c, e);
    return extentsInFrustum(c, e, planes);
}
