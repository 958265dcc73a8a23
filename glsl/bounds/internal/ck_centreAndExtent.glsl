/** A box as its centre and half extent. */
void ck_centreAndExtent(vec3 bmin, vec3 bmax, out vec3 c, out vec3 e) {
    c = (bmin + bmax) * 0.5;
    e = bmax - c;
}
