#include <cullkit/ck_isEmpty>
#include <cullkit/ck_padding>
#include <cullkit/ck_storedBox>
#include <cullkit/transformAabbMinMax>

/** ck_storedBox of an affinely transformed box. */
void ck_storedTransformedBox(vec3 bmin, vec3 bmax, mat4 m, out vec3 lo, out vec3 hi) {
    // The transform's terms may cancel, so its rounding is covered term by term, before they do.
    vec3 tmin, tmax;
    transformAabbMinMax(bmin - ck_padding(bmin), bmax + ck_padding(bmax), m, tmin, tmax);
    tmin -= ck_padding(m[3].xyz);
    tmax += ck_padding(m[3].xyz);
    if (ck_isEmpty(bmin, bmax)) {
        tmin.x = 1.0;
        tmax.x = 0.0;
    }
    ck_storedBox(tmin, tmax, lo, hi);
}
