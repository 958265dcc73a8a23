#include <cullkit/ck_isEmpty>
#include <cullkit/ck_padding>

/**
 * A box as the batch classes hold it, so that a bare plane test is right for any input. A finite box is padded.
 * A NaN, infinite or huge one becomes -3e38..3e38, which reaches inside every plane. An empty one becomes
 * 3e38..-3e38, which reaches inside none, and adds nothing to a union.
 */
void ck_storedBox(vec3 bmin, vec3 bmax, out vec3 lo, out vec3 hi) {
    bool empty = ck_isEmpty(bmin, bmax);
    bool ordinary = !empty && all(greaterThanEqual(bmin, vec3(-1e38))) && all(lessThanEqual(bmax, vec3(1e38)));
    lo = ordinary ? bmin - ck_padding(bmin) : vec3(empty ? 3e38 : -3e38);
    hi = ordinary ? bmax + ck_padding(bmax) : vec3(empty ? -3e38 : 3e38);
}
