#include <cullkit/ck_isEmpty>
#include <cullkit/ck_isFinite>
#include <cullkit/ck_placedBoxOutside>
#include <cullkit/ck_safeScale>

/**
 * Whether an object-space box may be visible: false only if it is empty or, once placed, wholly outside one plane.
 * Tighter than boxInFrustum after transformAabb. On the CPU, NaN or infinite bounds are kept.
 * @param model Any affine matrix from the box's space to the planes': it may shear, mirror or be singular.
 * @param planes World-space planes, as from frustumPlanes.
 * @space object
 * @recommended
 * @see Fabian Giesen, "View frustum culling" (2010), closing update
 */
bool orientedBoxInFrustum(vec3 bmin, vec3 bmax, mat4 model, vec4 planes[6]) {
    if (ck_isEmpty(bmin, bmax)) return false;
    if (!ck_isFinite(bmin, bmax)) return true;
    float scale = ck_safeScale(bmin, bmax);
    if (ck_placedBoxOutside(bmin, bmax, model, planes[0] * scale)) return false;
    if (ck_placedBoxOutside(bmin, bmax, model, planes[1] * scale)) return false;
    if (ck_placedBoxOutside(bmin, bmax, model, planes[2] * scale)) return false;
    if (ck_placedBoxOutside(bmin, bmax, model, planes[3] * scale)) return false;
    if (ck_placedBoxOutside(bmin, bmax, model, planes[4] * scale)) return false;
    if (ck_placedBoxOutside(bmin, bmax, model, planes[5] * scale)) return false;
    return true;
}
