#include <cullkit/ck_select>

/** Whether a box is wholly outside a plane, by its centre plus its half extent with the signs of the normal. */
bool ck_flippedExtentsOutside(vec3 c, vec3 e, vec4 plane) {
    return dot(c + ck_select(lessThan(plane.xyz, vec3(0.0)), -e, e), plane.xyz) < -plane.w;
}
