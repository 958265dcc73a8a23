#include <cullkit/ck_isFinite>
#include <cullkit/ck_pointPassesPlanes>

/**
 * Whether a sphere may be visible: false only if it is empty or wholly outside one plane. Touching counts as visible.
 * A negative radius is empty. On the CPU, a NaN or infinite sphere is kept.
 * @param planes Unit-normal planes in the sphere's space, as from frustumPlanes.
 * @recommended
 */
bool sphereInFrustum(vec3 c, float r, vec4 planes[6]) {
    if (r < 0.0) return false;
    return !ck_isFinite(c, c) || ck_pointPassesPlanes(c, -r, planes);
}
