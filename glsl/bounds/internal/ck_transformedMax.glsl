#include <cullkit/ck_padding>

/** The max that goes with ck_transformedMin. */
float ck_transformedMax(vec3 lo, vec3 hi, vec4 row) {
    vec3 terms = max(row.xyz * hi, row.xyz * lo);
    return terms.x + terms.y + terms.z + row.w + ck_padding(row.www).x;
}
