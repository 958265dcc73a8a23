#include <cullkit/ck_centreAndExtent>

/** Centre and half extent of the smallest box around an affinely transformed box. */
void ck_transformExtents(vec3 bmin, vec3 bmax, mat4 m, out vec3 c, out vec3 e) {
    vec3 centre, extent;
    ck_centreAndExtent(bmin, bmax, centre, extent);
    c = (m * vec4(centre, 1.0)).xyz;
    e = abs(m[0].xyz) * extent.x + abs(m[1].xyz) * extent.y + abs(m[2].xyz) * extent.z;
}
