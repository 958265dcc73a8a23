#include <cullkit/ck_clipError>
#include <cullkit/ck_depthBound>
#include <cullkit/ck_rectPixels>
#include <cullkit/projectBox>

/**
 * What an OcclusionBuffer tests for a box: its pixels and its nearest depth, both rounded outward.
 * @param vp Takes positions relative to `origin`, and has reversed depth.
 * @returns The depth, as from ck_depthBound. If it is 2, `pixels` means nothing.
 */
float ck_boxFootprint(vec3 bmin, vec3 bmax, vec3 origin, mat4 vp, vec2 size, out vec4 pixels) {
    vec3 lo = bmin - origin;
    vec3 hi = bmax - origin;
    vec3 reach = max(-lo, hi);
    vec4 error = ck_clipError(reach, vp);

    vec3 e = (hi - lo) * 0.5;
    vec4 centre = vp * vec4(lo + e, 1.0);
    vec4 spread = abs(vp[0]) * e.x + abs(vp[1]) * e.y + abs(vp[2]) * e.z + error;
    float leastW = centre.w - spread.w;

    vec4 rect;
    projectBox(lo, hi, 0.0, vp, rect);
    pixels = ck_rectPixels(rect, (error.xy + error.w) / leastW, size);
    return ck_depthBound(centre.z + spread.z, leastW, reach);
}
