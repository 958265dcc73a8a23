/**
 * `condition ? a : b` for each component. Use it in place of `mix` with a bvec, which ANGLE on Metal computed as a
 * blend: beside a huge value, that loses the small one.
 */
vec3 ck_select(bvec3 condition, vec3 a, vec3 b) {
    return vec3(condition.x ? a.x : b.x, condition.y ? a.y : b.y, condition.z ? a.z : b.z);
}
