#include <cullkit/ck_padding>
#include <cullkit/ck_storedSphere>
#include <cullkit/transformSphere>

/** ck_storedSphere of an affinely transformed sphere. */
vec4 ck_storedTransformedSphere(vec3 c, float r, mat4 m) {
    vec4 sphere = transformSphere(c, r, m);
    // The radius takes up the rounding of every term of the centre, and its own.
    vec3 terms = abs(m[0].xyz * c.x) + abs(m[1].xyz * c.y) + abs(m[2].xyz * c.z) + abs(m[3].xyz);
    vec3 padding = ck_padding(terms + sphere.w);
    return ck_storedSphere(sphere.xyz, r < 0.0 ? r : sphere.w + (padding.x + padding.y + padding.z));
}
