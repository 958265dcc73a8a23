#include <cullkit/ck_isEmpty>
#include <cullkit/ck_isFinite>
#include <cullkit/ck_overflows>
#include <cullkit/transformAabbMinMax>

/**
 * The smallest box around an affinely transformed box. Each bound is as accurate as the transform of the corner
 * that reaches it, however far away the other corners are.
 * An empty box stays as it is. A huge box that overflows becomes all of space, and on the CPU so does one that is
 * NaN or infinite.
 * @param m Any affine matrix: it may shear, mirror or be singular.
 * @space object
 * @family transformAabb
 * @recommended
 */
void transformAabb(vec3 bmin, vec3 bmax, mat4 m, out vec3 tmin, out vec3 tmax) {
    vec3 lo, hi;
    transformAabbMinMax(bmin, bmax, m, lo, hi);
    if (ck_isEmpty(bmin, bmax)) {
        lo = bmin;
        hi = bmax;
    } else if (ck_overflows(bmin, bmax, m) || !ck_isFinite(lo, hi)) {
        // A shader may give any value after an overflow, so lo and hi alone cannot tell of one.
        float infinity = uintBitsToFloat(0x7F800000u);
        lo = vec3(-infinity);
        hi = vec3(infinity);
    }
    tmin = lo;
    tmax = hi;
}
