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
    mat4 lower, upper;
    ck_clipCornersShared(bmin, bmax, vp, lower, upper);
    mat4 a = transpose(lower), b = transpose(upper);
    int outsideA = ck_outcode(a[0], a[1], a[3], a[3], vec4(znear), vec4(zfar));
    int outsideB = ck_outcode(b[0], b[1], b[3], b[3], vec4(znear), vec4(zfar));
    return (outsideA & outsideB) == 0;
}
