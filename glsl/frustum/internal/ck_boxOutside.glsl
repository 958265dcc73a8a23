#include <cullkit/ck_select>

/** Whether a box is wholly outside a plane, by the corner that the normal points to (the p-vertex). */
bool ck_boxOutside(vec3 bmin, vec3 bmax, vec4 plane) {
    return dot(plane.xyz, ck_select(lessThan(plane.xyz, vec3(0.0)), bmin, bmax)) < -plane.w;
}
