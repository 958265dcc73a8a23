#include <cullkit/boxInFrustum>
#include <cullkit/ck_boxPassesPlanes>
#include <cullkit/ck_hugeBoxPassesPlanes>
#include <cullkit/ck_isFinite>
#include <cullkit/ck_isHuge>
#include <cullkit/ck_safeScale>

/**
 * Where a box lies against a frustum, so that a hierarchy can accept or reject a whole branch.
 * On the CPU, NaN or infinite bounds are crossing.
 * @param planes Planes in the box's space, as from frustumPlanes.
 * @returns -1 if it is empty or wholly outside one plane, 1 if no part is outside any plane, else 0.
 * @recommended
 * @see Fabian Giesen, "View frustum culling" (2010), method 4
 */
int classifyBox(vec3 bmin, vec3 bmax, vec4 planes[6]) {
    if (!boxInFrustum(bmin, bmax, planes)) return -1;
    if (!ck_isHuge(bmin, bmax)) return ck_boxPassesPlanes(bmax, bmin, planes) ? 1 : 0;
    return ck_isFinite(bmin, bmax) && ck_hugeBoxPassesPlanes(bmax, bmin, planes, ck_safeScale(bmin, bmax)) ? 1 : 0;
}
