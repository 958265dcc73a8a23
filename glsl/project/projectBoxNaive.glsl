#include <cullkit/ck_clipCorners>
#include <cullkit/ck_rectFromCorners>

/**
 * The exact screen rect of a box, by 8 matrix products. Needs finite, non-empty bounds.
 * @param znear Distance to the near plane; 0 for an orthographic camera.
 * @returns False if the box reaches nearer than znear. Keep the object then: rect is the whole screen.
 * @family projectBox
 * @see Arseny Kapoulkine, "Approximate projected bounds"
 */
bool projectBoxNaive(vec3 bmin, vec3 bmax, float znear, mat4 vp, out vec4 rect) {
    mat4 lower, upper;
    ck_clipCorners(bmin, bmax, vp, lower, upper);
    return ck_rectFromCorners(lower, upper, znear, rect);
}
