#include <cullkit/ck_isHuge>
#include <cullkit/ck_isWithin>
#include <cullkit/ck_safeScale>
#include <cullkit/transformAabbMinMax>

/** Whether the transform of a huge box would overflow, found at a scale where it does not. */
bool ck_overflows(vec3 bmin, vec3 bmax, mat4 m) {
    if (!ck_isHuge(bmin, bmax)) return false;
    float scale = ck_safeScale(bmin, bmax);
    vec3 lo, hi;
    transformAabbMinMax(bmin, bmax, m * scale, lo, hi);
    return !ck_isWithin(lo, hi, 3.4028234e38 * scale);
}
