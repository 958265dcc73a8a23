/**
 * Grows a box to hold a point. Start from any one of the points, or from bmin = 3e38 and bmax = -3e38.
 * @param p A finite point.
 * @see StratusGFX, article on axis-aligned bounding boxes
 */
void expandAabb(vec3 p, inout vec3 bmin, inout vec3 bmax) {
    bmin = min(bmin, p);
    bmax = max(bmax, p);
}
