#include <cullkit/ck_clipCorners>
#include <cullkit/ck_cornersInClipVolume>

/**
 * The plane test in clip space, on 8 transformed corners. It needs no planes, so vp may hold a model matrix too.
 * Needs finite, non-empty bounds.
 * @family boxInFrustum
 * @see Fabian Giesen, "View frustum culling" (2010), method 2
 */
bool boxInFrustumClip(vec3 bmin, vec3 bmax, mat4 vp, int depthRange) {
    vec4 corners[8];
    ck_clipCorners(bmin, bmax, vp, corners);
    return ck_cornersInClipVolume(corners, depthRange);
}
