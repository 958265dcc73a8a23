#include <cullkit/ck_padding>

/** A box's max on one axis, moved outward. */
float ck_paddedMax(float bound) {
    return bound + ck_padding(vec3(bound)).x;
}
