#include <cullkit/ck_boxDistance>
#include <cullkit/ck_isEmpty>
#include <cullkit/ck_isFinite>

/**
 * Where a box lies against a frustum, so that a hierarchy can accept or reject a whole branch.
 * On the CPU, NaN or infinite bounds are crossing.
 * @param planes Planes in the box's space, as from frustumPlanes.
 * @returns -1 if it is empty or wholly outside one plane, 1 if no part is outside any plane, else 0.
 * @recommended
 * @see Fabian Giesen, "View frustum culling" (2010), method 4
 */
int classifyBox(vec3 bmin, vec3 bmax, vec4 planes[6]) {
    if (ck_isEmpty(bmin, bmax)) return -1;
    if (!ck_isFinite(bmin, bmax)) return 0;
    bool inside = true;
    for (int i = 0; i < 6; i++) {
        if (ck_boxDistance(bmin, bmax, planes[i]) < 0.0) return -1;
        inside = inside && ck_boxDistance(bmax, bmin, planes[i]) >= 0.0;
    }
    return inside ? 1 : 0;
}
