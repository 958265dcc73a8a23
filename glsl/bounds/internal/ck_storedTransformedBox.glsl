#include <cullkit/ck_isEmpty>
#include <cullkit/ck_paddedMax>
#include <cullkit/ck_paddedMin>
#include <cullkit/ck_storedBox>
#include <cullkit/ck_transformedMax>
#include <cullkit/ck_transformedMin>

/** ck_storedBox of an affinely transformed box. */
void ck_storedTransformedBox(vec3 bmin, vec3 bmax, mat4 m, out vec3 lo, out vec3 hi) {
    lo = vec3(ck_paddedMin(bmin.x), ck_paddedMin(bmin.y), ck_paddedMin(bmin.z));
    hi = vec3(ck_paddedMax(bmax.x), ck_paddedMax(bmax.y), ck_paddedMax(bmax.z));
    mat4 rows = transpose(m);
    vec3 tmin = vec3(ck_transformedMin(lo, hi, rows[0]), ck_transformedMin(lo, hi, rows[1]), ck_transformedMin(lo, hi, rows[2]));
    vec3 tmax = vec3(ck_transformedMax(lo, hi, rows[0]), ck_transformedMax(lo, hi, rows[1]), ck_transformedMax(lo, hi, rows[2]));
    if (ck_isEmpty(bmin, bmax)) {
        tmin.x = 1.0;
        tmax.x = 0.0;
    }
    ck_storedBox(tmin, tmax, lo, hi);
}
