#include <cullkit/ck_isEmpty>
#include <cullkit/ck_isUnbounded>
#include <cullkit/ck_placedBoxOutside>
#include <cullkit/ck_safeScale>

/**
 * Whether an object-space box may be visible: false only if it is empty or, once placed, wholly outside one plane.
 * Tighter than boxInFrustum after transformAabb.
 * A box that reaches beyond 1e38 is kept, and on the CPU so is one with NaN or infinite bounds.
 * @param model Any affine matrix from the box's space to the planes': it may shear, mirror or be singular.
 * @param planes World-space planes, as from frustumPlanes.
 * @space object
 * @recommended
 * @see Fabian Giesen, "View frustum culling" (2010), closing update
 */
bool orientedBoxInFrustum(vec3 bmin, vec3 bmax, mat4 model, vec4 planes[6]) {
    if (ck_isEmpty(bmin, bmax)) return false;
    if (ck_isUnbounded(bmin, bmax)) return true;
    float scale = ck_safeScale(bmin, bmax);
    vec3 lo = bmin * scale, hi = bmax * scale;
    if (ck_placedBoxOutside(lo, hi, scale, model, planes[0])) return false;
    if (ck_placedBoxOutside(lo, hi, scale, model, planes[1])) return false;
    if (ck_placedBoxOutside(lo, hi, scale, model, planes[2])) return false;
    if (ck_placedBoxOutside(lo, hi, scale, model, planes[3])) return false;
    if (ck_placedBoxOutside(lo, hi, scale, model, planes[4])) return false;
    if (ck_placedBoxOutside(lo, hi, scale, model, planes[5])) return false;
    return true;
}
