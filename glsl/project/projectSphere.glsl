#include <cullkit/projectSphereView>

/**
 * The exact screen rect of a world-space sphere, under a symmetric perspective projection.
 * Needs finite input and a radius that is not negative.
 * @param view World space to view space, with no scale.
 * @returns False if the sphere reaches nearer than znear. Keep the object then: rect is the whole screen.
 * @camera symmetric
 * @family projectSphere
 * @see Arseny Kapoulkine, "Approximate projected bounds"
 */
bool projectSphere(vec3 c, float r, mat4 view, float znear, float P00, float P11, out vec4 rect) {
    return projectSphereView((view * vec4(c, 1.0)).xyz, r, znear, P00, P11, rect);
}
