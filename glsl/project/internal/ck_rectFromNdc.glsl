/** A rect from its bounds in normalised device coordinates. */
vec4 ck_rectFromNdc(vec2 lo, vec2 hi) {
    return vec4(lo, hi) * 0.5 + 0.5;
}
