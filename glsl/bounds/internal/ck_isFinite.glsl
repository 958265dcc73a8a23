/** Whether a box that is not empty lies within the range of 32-bit floats. NaN does not. */
bool ck_isFinite(vec3 bmin, vec3 bmax) {
    const float largest = 3.4028234e38;
    return all(greaterThanEqual(bmin, vec3(-largest))) && all(lessThanEqual(bmax, vec3(largest)));
}
