/**
 * The smallest box around an affinely transformed box, from the least and greatest that each axis contributes.
 * Needs finite, non-empty bounds.
 * @space object
 * @family transformAabb
 * @see cmf028, "Optimized matrix transforms of an AABB to an AABB" (2018), second method
 */
void transformAabbMinMax(vec3 bmin, vec3 bmax, mat4 m, out vec3 tmin, out vec3 tmax) {
    mat3 fromMin = mat3(m[0].xyz * bmin.x, m[1].xyz * bmin.y, m[2].xyz * bmin.z);
    mat3 fromMax = mat3(m[0].xyz * bmax.x, m[1].xyz * bmax.y, m[2].xyz * bmax.z);
    // On the CPU min and max pass on NaN only from their first operand, so each bound comes first once.
    tmin = min(fromMin[0], fromMax[0]) + min(fromMin[1], fromMax[1]) + min(fromMin[2], fromMax[2]) + m[3].xyz;
    tmax = max(fromMax[0], fromMin[0]) + max(fromMax[1], fromMin[1]) + max(fromMax[2], fromMin[2]) + m[3].xyz;
}
