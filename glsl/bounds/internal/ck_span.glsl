/** The least and the greatest of 8 numbers. */
vec2 ck_span(vec4 a, vec4 b) {
    vec4 lo = min(a, b), hi = max(a, b);
    return vec2(min(min(lo.x, lo.y), min(lo.z, lo.w)), max(max(hi.x, hi.y), max(hi.z, hi.w)));
}
