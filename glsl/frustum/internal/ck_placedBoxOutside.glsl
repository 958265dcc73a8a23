#include <cullkit/ck_planeDistance>
#include <cullkit/ck_productsOutside>

/** Whether an object-space box, whose bounds have been multiplied by `scale`, is wholly outside a world-space plane. */
bool ck_placedBoxOutside(vec3 lo, vec3 hi, float scale, mat4 model, vec4 plane) {
    // A plane goes into object space by the transpose, so nothing is inverted.
    return ck_productsOutside(lo, hi, vec4(plane.xyz * mat3(model), ck_planeDistance(model[3].xyz, plane) * scale));
}
