#include <cullkit/ck_padding>

/**
 * The min on one axis of a padded box under an affine matrix, whose row for that axis is given. The terms may cancel,
 * so their rounding is covered term by term: by the box's padding, and by that of the translation.
 */
float ck_transformedMin(vec3 lo, vec3 hi, vec4 row) {
    // On the CPU min and max pass on NaN only from their first operand, so lo is first here, and hi in ck_transformedMax.
    vec3 terms = min(row.xyz * lo, row.xyz * hi);
    return terms.x + terms.y + terms.z + row.w - ck_padding(row.www).x;
}
