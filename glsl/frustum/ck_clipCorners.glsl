#include <cullkit/aabbCorner>

/** The corners of a box in clip space, in aabbCorner's order, by 8 matrix products. */
void ck_clipCorners(vec3 bmin, vec3 bmax, mat4 vp, out vec4 corners[8]) {
    for (int i = 0; i < 8; i++) corners[i] = vp * vec4(aabbCorner(bmin, bmax, i), 1.0);
}
