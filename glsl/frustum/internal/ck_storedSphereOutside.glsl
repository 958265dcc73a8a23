#include <cullkit/ck_padding>

/** Whether a sphere from ck_storedSphere is outside a plane by more than rounding can explain. */
bool ck_storedSphereOutside(vec3 c, float r, vec4 plane) {
    // A centre has no outward side to be padded on, so the distance is padded instead.
    vec3 terms = plane.xyz * c;
    vec3 padded = terms + ck_padding(terms);
    return padded.x + padded.y + padded.z + plane.w < -r;
}
