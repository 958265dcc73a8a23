/** The corners of a box in clip space, in aabbCorner's order, multiplying each bound by its column only once. */
void ck_clipCornersShared(vec3 bmin, vec3 bmax, mat4 vp, out vec4 corners[8]) {
    mat2x4 x = mat2x4(vp[0] * bmin.x, vp[0] * bmax.x);
    mat2x4 y = mat2x4(vp[1] * bmin.y, vp[1] * bmax.y);
    mat2x4 z = mat2x4(vp[2] * bmin.z + vp[3], vp[2] * bmax.z + vp[3]);
    for (int i = 0; i < 4; i++) {
        vec4 xy = x[i & 1] + y[i >> 1];
        corners[i] = xy + z[0];
        corners[i + 4] = xy + z[1];
    }
}
