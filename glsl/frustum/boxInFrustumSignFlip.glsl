#include <cullkit/ck_centreAndExtent>

/**
 * The plane test with one dot product a plane: the half extent takes the signs of the normal and joins the centre.
 * Needs finite, non-empty bounds.
 * @family boxInFrustum
 * @see Fabian Giesen, "View frustum culling" (2010), method 5
 */
bool boxInFrustumSignFlip(vec3 bmin, vec3 bmax, vec4 planes[6]) {
    vec3 c, e;
    ck_centreAndExtent(bmin, bmax, c, e);
    for (int i = 0; i < 6; i++) {
        vec3 flipped = mix(e, -e, lessThan(planes[i].xyz, vec3(0.0)));
        if (dot(c + flipped, planes[i].xyz) < -planes[i].w) return false;
    }
    return true;
}
