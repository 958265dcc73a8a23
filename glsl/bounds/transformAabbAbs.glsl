#include <cullkit/ck_transformExtents>

/**
 * The smallest box around an affinely transformed box, from its centre and the absolute value of the matrix.
 * Every bound is only as accurate as the box's largest coordinate. Needs finite, non-empty bounds.
 * @space object
 * @family transformAabb
 * @see cmf028, "Optimized matrix transforms of an AABB to an AABB" (2018), third method
 */
void transformAabbAbs(vec3 bmin, vec3 bmax, mat4 m, out vec3 tmin, out vec3 tmax) {
    vec3 c, e;
    ck_transformExtents(bmin, bmax, m, c, e);
    tmin = c - e;
    tmax = c + e;
}
