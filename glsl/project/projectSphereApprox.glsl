#include <cullkit/projectBoxView>

/**
 * A screen rect around a world-space sphere: that of the view-space cube around it. Cheaper than projectSphere, and
 * larger. Needs finite input, a radius that is not negative and a symmetric perspective projection.
 * @param view World space to view space, with no scale.
 * @returns False if the sphere reaches nearer than znear. Keep the object then: rect is the whole screen.
 * @camera symmetric
 * @family projectSphere
 * @see Arseny Kapoulkine, "Approximate projected bounds"
 */
bool projectSphereApprox(vec3 c, float r, mat4 view, float znear, float P00, float P11, out vec4 rect) {
    return projectBoxView((view * vec4(c, 1.0)).xyz, vec3(r), znear, P00, P11, rect);
}
