#include <cullkit/ck_rectFromNdc>

/** The rect of 8 clip-space points. False, with the whole screen, if any has w under znear. */
bool ck_rectFromCorners(vec4 corners[8], float znear, out vec4 rect) {
    rect = vec4(0.0, 0.0, 1.0, 1.0);
    float nearest = corners[0].w;
    for (int i = 1; i < 8; i++) nearest = min(nearest, corners[i].w);
    if (nearest < znear) return false;

    vec2 lo = corners[0].xy / corners[0].w;
    vec2 hi = lo;
    for (int i = 1; i < 8; i++) {
        vec2 ndc = corners[i].xy / corners[i].w;
        lo = min(lo, ndc);
        hi = max(hi, ndc);
    }
    rect = ck_rectFromNdc(lo, hi);
    return true;
}
