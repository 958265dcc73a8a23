#include <cullkit/ck_isWithin>

/** Whether a box that is not empty lies within the range of 32-bit floats. NaN does not. */
bool ck_isFinite(vec3 bmin, vec3 bmax) {
    return ck_isWithin(bmin, bmax, 3.4028234e38);
}
