#include <cullkit/ck_rectFromCorners>

/**
 * The exact screen rect of a box, from one transformed corner and three edge vectors. Needs finite, non-empty bounds.
 * It steps from bmin, so a huge bound costs every corner its precision: use projectBoxNaive for such a box.
 * @param znear Distance to the near plane; 0 for an orthographic camera.
 * @returns False if the box reaches nearer than znear. Keep the object then: rect is the whole screen.
 * @family projectBox
 * @see Arseny Kapoulkine, "Approximate projected bounds", after a suggestion by Aslan Dzodzikov
 */
bool projectBox(vec3 bmin, vec3 bmax, float znear, mat4 vp, out vec4 rect) {
    vec3 size = bmax - bmin;
    vec4 alongX = vp[0] * size.x;
    vec4 alongY = vp[1] * size.y;
    vec4 alongZ = vp[2] * size.z;

    vec4 first = vp * vec4(bmin, 1.0);
    vec4 second = first + alongX;
    mat4 lower = mat4(first, second, first + alongY, second + alongY);
    return ck_rectFromCorners(lower, lower + mat4(alongZ, alongZ, alongZ, alongZ), znear, rect);
}
