#include <cullkit/ck_storedTransformedSphere>
#include <cullkit/projectSphereClipped>

/** The rect of a sphere from ck_storedSphere. False, with the whole screen, if it is huge or reaches nearer than znear. */
bool ck_storedSphereRect(vec3 c, float r, float znear, mat4 view, mat4 projection, out vec4 rect) {
    vec4 sphere = ck_storedTransformedSphere(c, r, view);
    // Under 1e12, the cube of a length is still finite.
    bool bounded = -sphere.z - sphere.w >= znear && all(lessThan(abs(sphere), vec4(1e12)));
    rect = bounded ? projectSphereClipped(sphere.xyz, sphere.w, znear, projection) : vec4(0.0, 0.0, 1.0, 1.0);
    return bounded;
}
