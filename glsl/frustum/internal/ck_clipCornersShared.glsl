/** The same corners as ck_clipCorners, multiplying each bound by its column only once. */
void ck_clipCornersShared(vec3 bmin, vec3 bmax, mat4 vp, out mat4 lower, out mat4 upper) {
    vec4 x0 = vp[0] * bmin.x, x1 = vp[0] * bmax.x;
    vec4 y0 = vp[1] * bmin.y, y1 = vp[1] * bmax.y;
    vec4 z0 = vp[2] * bmin.z + vp[3], z1 = vp[2] * bmax.z + vp[3];
    mat4 face = mat4(x0 + y0, x1 + y0, x0 + y1, x1 + y1);
    lower = face + mat4(z0, z0, z0, z0);
    upper = face + mat4(z1, z1, z1, z1);
}
