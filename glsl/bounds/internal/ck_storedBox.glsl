#include <cullkit/ck_isEmpty>
#include <cullkit/ck_isStorable>
#include <cullkit/ck_paddedMax>
#include <cullkit/ck_paddedMin>

/**
 * A box as the batch classes hold it, so that a bare plane test is right for any input. A finite box is padded.
 * A NaN, infinite or huge one becomes -3e38..3e38, which reaches inside every plane. An empty one becomes
 * 3e38..-3e38, which reaches inside none, and adds nothing to a union.
 */
void ck_storedBox(vec3 bmin, vec3 bmax, out vec3 lo, out vec3 hi) {
    bool empty = ck_isEmpty(bmin, bmax);
    lo = vec3(ck_paddedMin(bmin.x), ck_paddedMin(bmin.y), ck_paddedMin(bmin.z));
    hi = vec3(ck_paddedMax(bmax.x), ck_paddedMax(bmax.y), ck_paddedMax(bmax.z));
    if (empty || !(ck_isStorable(bmin.x, bmax.x) && ck_isStorable(bmin.y, bmax.y) && ck_isStorable(bmin.z, bmax.z))) {
        lo = vec3(empty ? 3e38 : -3e38);
        hi = -lo;
    }
}
