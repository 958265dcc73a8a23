#include <cullkit/ck_storedSphereOutside>

/** Whether a sphere from ck_storedSphere reaches inside every plane. */
bool ck_storedSpherePassesPlanes(vec3 c, float r, vec4 planes[6]) {
    // Opposite planes share a branch: a CPU can guess whether a sphere is out, but not by which side.
    for (int i = 0; i < 6; i += 2) {
        if ((int(ck_storedSphereOutside(c, r, planes[i])) | int(ck_storedSphereOutside(c, r, planes[i + 1]))) != 0) {
            return false;
        }
    }
    return true;
}
