/**
 * The unit vector at a fraction, 0 to 1, of a turn from +x, within 1e-7 radians before rounding.
 * GLSL ES promises no accuracy for sin and cos, and GPUs give about 11 bits.
 */
vec2 ck_direction(float turn) {
    // A quarter of the angle from -x, by Lambert's continued fraction for its tangent; then doubled twice.
    float x = (turn - 0.5) * 1.5707963267948966;
    float x2 = x * x;
    vec2 v = vec2(945.0 + x2 * (15.0 * x2 - 420.0), x * (945.0 + x2 * (x2 - 105.0)));
    v = vec2(v.x * v.x - v.y * v.y, 2.0 * v.x * v.y);
    v = vec2(v.x * v.x - v.y * v.y, 2.0 * v.x * v.y);
    return -normalize(v);
}
