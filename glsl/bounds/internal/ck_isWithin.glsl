/** Whether a box that is not empty lies within `reach` of the origin on each axis. NaN does not. */
bool ck_isWithin(vec3 bmin, vec3 bmax, float reach) {
    return all(greaterThanEqual(bmin, vec3(-reach))) && all(lessThanEqual(bmax, vec3(reach)));
}
