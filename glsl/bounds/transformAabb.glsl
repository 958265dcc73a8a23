#include <cullkit/ck_isEmpty>
#include <cullkit/ck_isFinite>
#include <cullkit/transformAabbMinMax>

/**
 * The smallest box around an affinely transformed box. Each bound is as accurate as the transform of the corner
 * that reaches it, however far away the other corners are.
 * An empty box stays as it is. On the CPU, a box that is NaN or infinite, or that overflows, becomes all of space.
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
    } else if (!ck_isFinite(lo, hi)) {
        float infinity = uintBitsToFloat(0x7F800000u);
        lo = vec3(-infinity);
        hi = vec3(infinity);
    }
    tmin = lo;
    tmax = hi;
}
