#include <cullkit/ck_isFinite>
#include <cullkit/ck_planeDistance>

/**
 * Where a sphere lies against a frustum, so that a hierarchy can accept or reject a whole branch.
 * A negative radius is empty. On the CPU, a NaN or infinite sphere is crossing.
 * @param planes Unit-normal planes in the sphere's space, as from frustumPlanes.
 * @returns -1 if it is empty or wholly outside one plane, 1 if no part is outside any plane, else 0.
 * @recommended
 */
int classifySphere(vec3 c, float r, vec4 planes[6]) {
    if (r < 0.0) return -1;
    if (!ck_isFinite(c, c)) return 0;
    bool inside = true;
    for (int i = 0; i < 6; i++) {
        float depthInside = ck_planeDistance(c, planes[i]);
        if (depthInside < -r) return -1;
        inside = inside && depthInside >= r;
    }
    return inside ? 1 : 0;
}
