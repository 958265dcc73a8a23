/** The corners of a box through a matrix, by 8 products. Those at bmin.z are the columns of `lower`. */
void ck_clipCorners(vec3 bmin, vec3 bmax, mat4 vp, out mat4 lower, out mat4 upper) {
    lower = vp * mat4(bmin, 1.0, bmax.x, bmin.yz, 1.0, bmin.x, bmax.y, bmin.z, 1.0, bmax.xy, bmin.z, 1.0);
    upper = vp * mat4(bmin.xy, bmax.z, 1.0, bmax.x, bmin.y, bmax.z, 1.0, bmin.x, bmax.yz, 1.0, bmax, 1.0);
}
