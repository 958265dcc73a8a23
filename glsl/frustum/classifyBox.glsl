#include <cullkit/boxInFrustum>
#include <cullkit/ck_isUnbounded>
#include <cullkit/ck_productsCross>

/**
 * Where a box lies against a frustum, so that a hierarchy can accept or reject a whole branch.
 * A box that reaches beyond 1e38 is crossing, and on the CPU so is one with NaN or infinite bounds.
 * @param planes Planes in the box's space, as from frustumPlanes.
 * @returns -1 if it is empty or wholly outside one plane, 1 if no part is outside any plane, else 0.
 * @recommended
 * @see Fabian Giesen, "View frustum culling" (2010), method 4
 */
int classifyBox(vec3 bmin, vec3 bmax, vec4 planes[6]) {
    if (!boxInFrustum(bmin, bmax, planes)) return -1;
    if (ck_isUnbounded(bmin, bmax)) return 0;
    if (ck_productsCross(bmin, bmax, planes[0])) return 0;
    if (ck_productsCross(bmin, bmax, planes[1])) return 0;
    if (ck_productsCross(bmin, bmax, planes[2])) return 0;
    if (ck_productsCross(bmin, bmax, planes[3])) return 0;
    if (ck_productsCross(bmin, bmax, planes[4])) return 0;
    if (ck_productsCross(bmin, bmax, planes[5])) return 0;
    return 1;
}
