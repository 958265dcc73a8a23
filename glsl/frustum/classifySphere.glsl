#include <cullkit/ck_isFinite>
#include <cullkit/ck_pointPassesPlanes>
#include <cullkit/sphereInFrustum>

/**
 * Where a sphere lies against a frustum, so that a hierarchy can accept or reject a whole branch.
 * A negative radius is empty. On the CPU, a NaN or infinite sphere is crossing.
 * @param planes Unit-normal planes in the sphere's space, as from frustumPlanes.
 * @returns -1 if it is empty or wholly outside one plane, 1 if no part is outside any plane, else 0.
 * @recommended
 */
int classifySphere(vec3 c, float r, vec4 planes[6]) {
    if (!sphereInFrustum(c, r, planes)) return -1;
    // NaN passes every plane, but is not at least 0.
    return r >= 0.0 && ck_isFinite(c, c) && ck_pointPassesPlanes(c, r, planes) ? 1 : 0;
}
