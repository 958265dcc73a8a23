#include <cullkit/ck_isHuge>

/** What to multiply a plane or a matrix by, so that a box does not overflow against it. Nothing is rounded by that. */
float ck_safeScale(vec3 bmin, vec3 bmax) {
    return ck_isHuge(bmin, bmax) ? 1.0 / 4294967296.0 : 1.0;
}
