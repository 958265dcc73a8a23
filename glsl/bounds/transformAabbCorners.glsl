#include <cullkit/aabbCorner>
#include <cullkit/expandAabb>

/**
 * The smallest box around an affinely transformed box, from its 8 transformed corners.
 * Needs finite, non-empty bounds.
 * @space object
 * @family transformAabb
 * @see cmf028, "Optimized matrix transforms of an AABB to an AABB" (2018), first method
 */
void transformAabbCorners(vec3 bmin, vec3 bmax, mat4 m, out vec3 tmin, out vec3 tmax) {
    vec3 lo = (m * vec4(bmin, 1.0)).xyz;
    vec3 hi = lo;
    for (int i = 1; i < 8; i++) {
        expandAabb((m * vec4(aabbCorner(bmin, bmax, i), 1.0)).xyz, lo, hi);
    }
    tmin = lo;
    tmax = hi;
}
