/**
 * The width and height of a rect in pixels, with any part off screen. An empty rect measures 0 by 0.
 * @param viewport Width and height of the screen in pixels.
 */
vec2 rectSizeInPixels(vec4 rect, vec2 viewport) {
    return any(greaterThan(rect.xy, rect.zw)) ? vec2(0.0) : (rect.zw - rect.xy) * viewport;
}
