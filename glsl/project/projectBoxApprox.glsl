#include <cullkit/ck_transformExtents>
#include <cullkit/projectBoxView>

/**
 * A screen rect around a box: that of the view-space box around it. Cheaper than projectBox, and larger unless the
 * camera looks along an axis. Needs finite, non-empty bounds and a symmetric perspective projection.
 * @param view Any affine matrix from the box's space to view space.
 * @returns False if the box reaches nearer than znear. Keep the object then: rect is the whole screen.
 * @camera symmetric
 * @family projectBox
 * @see Arseny Kapoulkine, "Approximate projected bounds"
 */
bool projectBoxApprox(vec3 bmin, vec3 bmax, mat4 view, float znear, float P00, float P11, out vec4 rect) {
    vec3 c, e;
    ck_transformExtents(bmin, bmax, view, c, e);
    return projectBoxView(c, e, znear, P00, P11, rect);
}
