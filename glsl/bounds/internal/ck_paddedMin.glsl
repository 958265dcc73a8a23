#include <cullkit/ck_padding>

/** A box's min on one axis, moved outward. One float, so that the SIMD kernels can keep it in a register. */
float ck_paddedMin(float bound) {
    return bound - ck_padding(vec3(bound)).x;
}
