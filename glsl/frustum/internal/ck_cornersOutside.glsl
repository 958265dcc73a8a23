#include <cullkit/ck_planeDistance>

/** Whether all 8 corners of a box are outside a plane. */
bool ck_cornersOutside(vec3 bmin, vec3 bmax, vec4 plane) {
    return ck_planeDistance(bmin, plane) < 0.0
        && ck_planeDistance(vec3(bmax.x, bmin.yz), plane) < 0.0
        && ck_planeDistance(vec3(bmin.x, bmax.y, bmin.z), plane) < 0.0
        && ck_planeDistance(vec3(bmax.xy, bmin.z), plane) < 0.0
        && ck_planeDistance(vec3(bmin.xy, bmax.z), plane) < 0.0
        && ck_planeDistance(vec3(bmax.x, bmin.y, bmax.z), plane) < 0.0
        && ck_planeDistance(vec3(bmin.x, bmax.yz), plane) < 0.0
        && ck_planeDistance(bmax, plane) < 0.0;
}
