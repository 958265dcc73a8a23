/** Whether a box's bounds on one axis are small enough that no plane test overflows on them. NaN is not. */
bool ck_isStorable(float low, float high) {
    return low >= -1e38 && high <= 1e38;
}
