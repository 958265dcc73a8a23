#include <cullkit/aabbCorner>
#include <cullkit/ck_planeDistance>

/**
 * The plane test on all 8 corners: false only if they are all outside one plane. Needs finite, non-empty bounds.
 * @family boxInFrustum
 * @see Fabian Giesen, "View frustum culling" (2010), method 1
 */
bool boxInFrustumCorners(vec3 bmin, vec3 bmax, vec4 planes[6]) {
    for (int i = 0; i < 6; i++) {
        bool outside = true;
        for (int corner = 0; corner < 8; corner++) {
            outside = outside && ck_planeDistance(aabbCorner(bmin, bmax, corner), planes[i]) < 0.0;
        }
        if (outside) return false;
    }
    return true;
}
