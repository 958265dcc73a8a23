#include <cullkit/ck_boxOutside>

/** Whether a box reaches inside every plane. With bmin and bmax swapped, whether it is wholly inside them all. */
bool ck_boxPassesPlanes(vec3 bmin, vec3 bmax, vec4 planes[6]) {
    // No loop, here or in the other tests: a driver that does not unroll it moves the array from registers to memory.
    if (ck_boxOutside(bmin, bmax, planes[0])) return false;
    if (ck_boxOutside(bmin, bmax, planes[1])) return false;
    if (ck_boxOutside(bmin, bmax, planes[2])) return false;
    if (ck_boxOutside(bmin, bmax, planes[3])) return false;
    if (ck_boxOutside(bmin, bmax, planes[4])) return false;
    if (ck_boxOutside(bmin, bmax, planes[5])) return false;
    return true;
}
