/**
 * The plane test for a box that is stored as centre and half extent. Needs finite input.
 * @param e Half the size on each axis, not negative.
 * @family boxInFrustum
 * @see Fabian Giesen, "View frustum culling" (2010), method 4c
 */
bool extentsInFrustum(vec3 c, vec3 e, vec4 planes[6]) {
    for (int i = 0; i < 6; i++) {
        if (dot(c, planes[i].xyz) + dot(e, abs(planes[i].xyz)) < -planes[i].w) return false;
    }
    return true;
}
