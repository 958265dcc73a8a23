#include <cullkit/ck_boxOutside>

/** Whether a box reaches inside every plane. With bmin and bmax swapped, whether it is wholly inside them all. */
bool ck_boxPassesPlanes(vec3 bmin, vec3 bmax, vec4 planes[6]) {
    // No loop, here or in the other tests: a driver that does not unroll it moves the array from registers to memory.
    // Opposite sides share a branch: a CPU can guess whether a box is out, but not by which side.
    if ((int(ck_boxOutside(bmin, bmax, planes[0])) | int(ck_boxOutside(bmin, bmax, planes[1]))) != 0) return false;
    if ((int(ck_boxOutside(bmin, bmax, planes[2])) | int(ck_boxOutside(bmin, bmax, planes[3]))) != 0) return false;
    return !ck_boxOutside(bmin, bmax, planes[4]) && !ck_boxOutside(bmin, bmax, planes[5]);
}
