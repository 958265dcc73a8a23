#include <cullkit/ck_isHuge>

/** What to multiply a box or a matrix by, so that their products do not overflow. It is a power of two. */
float ck_safeScale(vec3 bmin, vec3 bmax) {
    return ck_isHuge(bmin, bmax) ? 1.0 / 4294967296.0 : 1.0;
}
