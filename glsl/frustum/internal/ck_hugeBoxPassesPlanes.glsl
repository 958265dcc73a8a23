#include <cullkit/ck_boxOutside>

/** ck_boxPassesPlanes for a box that would overflow there. */
bool ck_hugeBoxPassesPlanes(vec3 bmin, vec3 bmax, vec4 planes[6], float scale) {
    return !(ck_boxOutside(bmin, bmax, planes[0] * scale) || ck_boxOutside(bmin, bmax, planes[1] * scale)
        || ck_boxOutside(bmin, bmax, planes[2] * scale) || ck_boxOutside(bmin, bmax, planes[3] * scale)
        || ck_boxOutside(bmin, bmax, planes[4] * scale) || ck_boxOutside(bmin, bmax, planes[5] * scale));
}
