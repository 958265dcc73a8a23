#include <cullkit/ck_isEmpty>
#include <cullkit/ck_isFinite>
#include <cullkit/ck_isHuge>
#include <cullkit/ck_overflows>
#include <cullkit/transformAabbMinMax>

/**
 * The smallest box around an affinely transformed box. Each bound is as accurate as the transform of the corner
 * that reaches it, however far away the other corners are.
 * An empty box stays as it is. A huge box that might overflow becomes all of space, and on the CPU so does one that is
 * NaN or infinite.
 * @param m Any affine matrix: it may shear, mirror or be singular.
 * @space object
 * @family transformAabb
 * @recommended
 */
void transformAabb(vec3 bmin, vec3 bmax, mat4 m, out vec3 tmin, out vec3 tmax) {
    vec3 lo, hi;
    transformAabbMinMax(bmin, bmax, m, lo, hi);
    bool isEmpty = ck_isEmpty(bmin, bmax), isFinite = ck_isFinite(lo, hi);
    // A shader may give any value after an overflow, so lo and hi alone cannot tell of one.
    bool isEverywhere = (ck_isHuge(bmin, bmax) && ck_overflows(bmin, bmax, m)) || !isFinite;
    vec3 infinity = vec3(uintBitsToFloat(0x7F800000u));
    // Selects, as a software renderer runs both arms of a branch and masks each assignment in them.
    lo = isEverywhere ? -infinity : lo;
    hi = isEverywhere ? infinity : hi;
    tmin = isEmpty ? bmin : lo;
    tmax = isEmpty ? bmax : hi;
}
