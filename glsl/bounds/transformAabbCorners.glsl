#include <cullkit/ck_clipCorners>
#include <cullkit/ck_span>

/**
 * The smallest box around an affinely transformed box, from its 8 transformed corners.
 * Needs finite, non-empty bounds.
 * @space object
 * @family transformAabb
 * @see cmf028, "Optimized matrix transforms of an AABB to an AABB" (2018), first method
 */
void transformAabbCorners(vec3 bmin, vec3 bmax, mat4 m, out vec3 tmin, out vec3 tmax) {
    mat4 lower, upper;
    ck_clipCorners(bmin, bmax, m, lower, upper);
    mat4 a = transpose(lower), b = transpose(upper);
    vec2 x = ck_span(a[0], b[0]), y = ck_span(a[1], b[1]), z = ck_span(a[2], b[2]);
    tmin = vec3(x[0], y[0], z[0]);
    tmax = vec3(x[1], y[1], z[1]);
}
