#include <cullkit/ck_select>

/**
 * One of the 8 corners of a box. Needs finite, non-empty bounds.
 * @param i Which corner, 0 to 7. Bits 0, 1 and 2 choose bmax over bmin on x, y and z.
 * @range i 0 7
 * @see StratusGFX, article on axis-aligned bounding boxes
 */
vec3 aabbCorner(vec3 bmin, vec3 bmax, int i) {
    return ck_select(bvec3((i & 1) != 0, (i & 2) != 0, (i & 4) != 0), bmax, bmin);
}
