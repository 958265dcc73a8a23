#include <cullkit/ck_boxPassesPlanes>
#include <cullkit/ck_hugeBoxPassesPlanes>
#include <cullkit/ck_isEmpty>
#include <cullkit/ck_isFinite>
#include <cullkit/ck_isHuge>
#include <cullkit/ck_safeScale>

/**
 * Whether a box may be visible: false only if it is empty or wholly outside one plane. Touching counts as visible.
 * Only the corner nearest to being inside is measured, so the size of the box costs no accuracy.
 * On the CPU, NaN or infinite bounds are kept.
 * @param planes Planes in the box's space, as from frustumPlanes.
 * @family boxInFrustum
 * @recommended
 * @see Fabian Giesen, "View frustum culling" (2010), method 4
 */
bool boxInFrustum(vec3 bmin, vec3 bmax, vec4 planes[6]) {
    if (ck_isEmpty(bmin, bmax)) return false;
    if (!ck_isHuge(bmin, bmax)) return ck_boxPassesPlanes(bmin, bmax, planes);
    return !ck_isFinite(bmin, bmax) || ck_hugeBoxPassesPlanes(bmin, bmax, planes, ck_safeScale(bmin, bmax));
}
