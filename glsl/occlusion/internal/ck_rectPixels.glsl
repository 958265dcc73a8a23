/**
 * The first and last column and row that a rect touches, still to be rounded down. What lies off screen is moved to
 * the border, as in rectOccluded.
 * @param error How far each side of the rect may be from its exact place, in normalised device coordinates.
 */
vec4 ck_rectPixels(vec4 rect, vec2 error, vec2 size) {
    // In pixels. A GPU may snap a vertex to a grid this coarse.
    const float SNAPPING = 1.0 / 16.0;

    vec2 margin = error * size * 0.5 + SNAPPING;
    return clamp(rect * size.xyxy + vec4(-margin, margin), vec4(0.0), size.xyxy - 1.0);
}
