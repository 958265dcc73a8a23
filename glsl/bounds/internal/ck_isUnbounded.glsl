#include <cullkit/ck_isWithin>

/** Whether a box that is not empty reaches so far that its distance along a unit normal might overflow. NaN does. */
bool ck_isUnbounded(vec3 bmin, vec3 bmax) {
    return !ck_isWithin(bmin, bmax, 1e38);
}
