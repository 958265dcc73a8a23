#include <cullkit/extentsInFrustum>

/**
 * The centre and extent test in a world twice the size, so that the box is never halved. The doubled planes are
 * the same for every box, which lets a driver compute them once. Needs finite, non-empty bounds.
 * @family boxInFrustum
 * @see Fabian Giesen, "View frustum culling" (2010), method 4d
 */
bool boxInFrustumDoubled(vec3 bmin, vec3 bmax, vec4 planes[6]) {
    vec4 doubled[6];
    for (int i = 0; i < 6; i++) doubled[i] = vec4(planes[i].xyz, planes[i].w * 2.0);
    return extentsInFrustum(bmin + bmax, bmax - bmin, doubled);
}
