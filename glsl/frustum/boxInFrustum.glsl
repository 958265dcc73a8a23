#include <cullkit/ck_isEmpty>
#include <cullkit/ck_isUnbounded>
#include <cullkit/ck_productsOutside>

/**
 * Whether a box may be visible: false only if it is empty or wholly outside one plane. Touching counts as visible.
 * Only the corner nearest to being inside is measured, so the size of the box costs no accuracy.
 * A box that reaches beyond 1e38 is kept, and on the CPU so is one with NaN or infinite bounds.
 * @param planes Planes in the box's space, as from frustumPlanes.
 * @family boxInFrustum
 * @recommended
 * @see Fabian Giesen, "View frustum culling" (2010), method 4
 */
bool boxInFrustum(vec3 bmin, vec3 bmax, vec4 planes[6]) {
    if (ck_isEmpty(bmin, bmax)) return false;
    if (ck_isUnbounded(bmin, bmax)) return true;
    // Opposite sides share a branch: a CPU can guess whether a box is out, but not by which side.
    bool left = ck_productsOutside(bmin, bmax, planes[0]), right = ck_productsOutside(bmin, bmax, planes[1]);
    if (left || right) return false;
    bool below = ck_productsOutside(bmin, bmax, planes[2]), above = ck_productsOutside(bmin, bmax, planes[3]);
    if (below || above) return false;
    bool nearer = ck_productsOutside(bmin, bmax, planes[4]), farther = ck_productsOutside(bmin, bmax, planes[5]);
    return !(nearer || farther);
}
