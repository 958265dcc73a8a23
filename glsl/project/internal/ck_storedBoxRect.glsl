#include <cullkit/ck_clipCornersShared>
#include <cullkit/ck_rectFromCorners>

/** The rect of a box from ck_storedBox. False, with the whole screen, if it is huge or reaches nearer than znear. */
bool ck_storedBoxRect(vec3 bmin, vec3 bmax, float znear, mat4 vp, out vec4 rect) {
    // Not projectBox: it steps from bmin, which rounds away the near end of a very long box.
    mat4 lower, upper;
    ck_clipCornersShared(bmin, bmax, vp, lower, upper);
    vec4 projected;
    bool bounded = ck_rectFromCorners(lower, upper, znear, projected) && all(lessThan(max(-bmin, bmax), vec3(1e30)));
    rect = bounded ? projected : vec4(0.0, 0.0, 1.0, 1.0);
    return bounded;
}
