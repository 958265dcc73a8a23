#include <cullkit/ck_boxOutside>
#include <cullkit/ck_planeDistance>

/** Whether an object-space box is wholly outside a world-space plane. */
bool ck_placedBoxOutside(vec3 bmin, vec3 bmax, mat4 model, vec4 plane) {
    // A plane goes into object space by the transpose, so nothing is inverted.
    return ck_boxOutside(bmin, bmax, vec4(plane.xyz * mat3(model), ck_planeDistance(model[3].xyz, plane)));
}
