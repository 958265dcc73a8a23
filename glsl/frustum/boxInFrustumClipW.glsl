#include <cullkit/ck_clipCornersShared>
#include <cullkit/ck_outcode>

/**
 * The plane test in clip space without z: under perspective, w is the depth. Needs finite, non-empty bounds.
 * @param vp A perspective projection * view. Its depth row is not read, so znear and zfar stand in for an oblique plane.
 * @param zfar Distance to the far plane. With no far plane, pass 3e38.
 * @camera perspective
 * @family boxInFrustum
 * @see Fabian Giesen, "View frustum culling" (2010), method 3
 */
bool boxInFrustumClipW(vec3 bmin, vec3 bmax, mat4 vp, float znear, float zfar) {
    vec4 corners[8];
    ck_clipCornersShared(bmin, bmax, vp, corners);
    int outside = ~0;
    for (int i = 0; i < 8; i++) outside &= ck_outcode(corners[i].xyww, znear, zfar);
    return outside == 0;
}
