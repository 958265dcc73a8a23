/** A rect from the least and greatest view-space xy / depth, under a symmetric perspective projection. */
vec4 ck_rectFromSlopes(vec2 lo, vec2 hi, float P00, float P11) {
    vec2 scale = vec2(P00, P11) * 0.5;
    return vec4(lo, hi) * scale.xyxy + 0.5;
}
