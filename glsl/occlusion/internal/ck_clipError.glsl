/** A bound on the rounding error in the clip coordinates of any point that is within `reach` of the origin on each axis. */
vec4 ck_clipError(vec3 reach, mat4 vp) {
    // 16 roundings of 2^-24: of the matrix, of moving the origin, and of the sums and products that give a corner.
    const float ROUNDING = 1.0 / 1048576.0;

    return (abs(vp[0]) * reach.x + abs(vp[1]) * reach.y + abs(vp[2]) * reach.z + abs(vp[3])) * ROUNDING;
}
