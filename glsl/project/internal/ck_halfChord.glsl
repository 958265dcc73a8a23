/** Half the length of the chord at a distance from a circle's centre; 0 if that misses the circle. */
float ck_halfChord(float r, float offset) {
    return sqrt(max((r - offset) * (r + offset), 0.0));
}
