#include <cullkit/ck_clipCornersShared>
#include <cullkit/ck_cornersInClipVolume>

/**
 * The plane test in clip space, with the products that corners share computed once. Needs finite, non-empty bounds.
 * @family boxInFrustum
 * @see Fabian Giesen, "View frustum culling" (2010), method 2b
 */
bool boxInFrustumClipShared(vec3 bmin, vec3 bmax, mat4 vp, int depthRange) {
    mat4 lower, upper;
    ck_clipCornersShared(bmin, bmax, vp, lower, upper);
    return ck_cornersInClipVolume(lower, upper, depthRange);
}
