/** Whether the transform of a box might overflow, found at a scale where it does not. */
bool ck_overflows(vec3 bmin, vec3 bmax, mat4 m) {
    const float SCALE = 1.0 / 4294967296.0;
    vec3 reach = max(-bmin, bmax) * SCALE;
    vec3 terms = mat3(abs(m[0].xyz), abs(m[1].xyz), abs(m[2].xyz)) * reach + abs(m[3].xyz) * SCALE;
    return any(greaterThan(terms, vec3(3.4e38 * SCALE)));
}
