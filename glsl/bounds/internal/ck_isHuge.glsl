#include <cullkit/ck_isWithin>

/** Whether a box that is not empty might overflow under a scale of 1e9. A shader may give any value then. NaN is huge. */
bool ck_isHuge(vec3 bmin, vec3 bmax) {
    return !ck_isWithin(bmin, bmax, 1e29);
}
