#include <cullkit/ck_clipCorners>
#include <cullkit/ck_cornersInClipVolume>

/**
 * The plane test in clip space, on 8 transformed corners. It needs no planes, so vp may hold a model matrix too.
 * Needs finite, non-empty bounds.
 * @family boxInFrustum
 * @see Fabian Giesen, "View frustum culling" (2010), method 2
 */
bool boxInFrustumClip(vec3 bmin, vec3 bmax, mat4 vp, int depthRange) {
    mat4 lower, upper;
    ck_clipCorners(bmin, bmax, vp, lower, upper);
    return ck_cornersInClipVolume(lower, upper, depthRange);
}
