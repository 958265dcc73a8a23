/**
 * A rect with V measured from the top of the screen instead of the bottom, or back again. An empty rect stays empty
 * unless its bounds are within rounding of each other.
 */
vec4 flipRect(vec4 rect) {
    return vec4(rect.x, 1.0 - rect.w, rect.z, 1.0 - rect.y);
}
