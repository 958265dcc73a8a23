/**
 * How far the batch classes move each coordinate outward. It covers seven roundings of 2^-24: of a coordinate and a
 * normal given as doubles, of their product, of the sums in a plane test, and of the padding itself.
 */
vec3 ck_padding(vec3 p) {
    return abs(p) * 4.2e-7;
}
