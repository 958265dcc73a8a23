#include <cullkit/projectBox>

/** The rect of a box from ck_storedBox. False, with the whole screen, if it is huge or reaches nearer than znear. */
bool ck_storedBoxRect(vec3 bmin, vec3 bmax, float znear, mat4 vp, out vec4 rect) {
    vec4 projected;
    bool bounded = projectBox(bmin, bmax, znear, vp, projected) && all(lessThan(max(-bmin, bmax), vec3(1e30)));
    rect = bounded ? projected : vec4(0.0, 0.0, 1.0, 1.0);
    return bounded;
}
