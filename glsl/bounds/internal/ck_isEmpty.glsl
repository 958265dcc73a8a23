/** Whether a box holds no point. NaN is not empty. */
bool ck_isEmpty(vec3 bmin, vec3 bmax) {
    return any(greaterThan(bmin, bmax));
}
