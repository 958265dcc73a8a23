#include <cullkit/ck_rectFromNdc>
#include <cullkit/ck_span>

/** The rect of 8 clip-space columns. False, with the whole screen, if any has w under znear. */
bool ck_rectFromCorners(mat4 lower, mat4 upper, float znear, out vec4 rect) {
    rect = vec4(0.0, 0.0, 1.0, 1.0);
    mat4 a = transpose(lower), b = transpose(upper);
    if (ck_span(a[3], b[3])[0] < znear) return false;

    vec2 x = ck_span(a[0] / a[3], b[0] / b[3]);
    vec2 y = ck_span(a[1] / a[3], b[1] / b[3]);
    rect = ck_rectFromNdc(vec2(x[0], y[0]), vec2(x[1], y[1]));
    return true;
}
