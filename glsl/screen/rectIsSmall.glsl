#include <cullkit/rectSizeInPixels>

/**
 * Whether an object is too small to draw: both sides of its rect are under minPixels. A long thin one is not.
 * @param viewport Width and height of the screen in pixels.
 * @param minPixels The least size worth drawing. With 0 nothing is small.
 * @range minPixels 0 64
 * @see Arseny Kapoulkine, "Approximate projected bounds"
 */
bool rectIsSmall(vec4 rect, vec2 viewport, float minPixels) {
    return all(lessThan(rectSizeInPixels(rect, viewport), vec2(minPixels)));
}
