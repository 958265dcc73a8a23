/**
 * The plane test by the greater of two products on each axis, which finds the most inside corner without naming it.
 * Needs finite, non-empty bounds.
 * @family boxInFrustum
 * @see Fabian Giesen, "View frustum culling" (2010), method 4
 */
bool boxInFrustumPVertex(vec3 bmin, vec3 bmax, vec4 planes[6]) {
    for (int i = 0; i < 6; i++) {
        vec3 reach = max(bmin * planes[i].xyz, bmax * planes[i].xyz);
        if (reach.x + reach.y + reach.z < -planes[i].w) return false;
    }
    return true;
}
