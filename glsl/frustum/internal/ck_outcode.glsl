/** One bit for each plane that four clip-space points are all outside of. Depth is inside from zmin to zmax. */
int ck_outcode(vec4 x, vec4 y, vec4 z, vec4 w, vec4 zmin, vec4 zmax) {
    return (all(lessThan(x, -w)) ? 1 : 0) | (all(greaterThan(x, w)) ? 2 : 0)
        | (all(lessThan(y, -w)) ? 4 : 0) | (all(greaterThan(y, w)) ? 8 : 0)
        | (all(lessThan(z, zmin)) ? 16 : 0) | (all(greaterThan(z, zmax)) ? 32 : 0);
}
