#include <cullkit/rectIsSmall>
#include <cullkit/rectLod>
#include <cullkit/rectSizeInPixels>

/**
 * A rect's level of detail, or 255 if it is too small to draw, and its longer side in pixels.
 * @param bounded False if the object has no rect: its size is then infinite, and its level 0.
 */
int ck_rectDetail(bool bounded, vec4 rect, vec2 viewport, float minPixels, vec4 thresholds[2], out float size) {
    vec2 sides = rectSizeInPixels(rect, viewport);
    size = bounded ? max(sides.x, sides.y) : uintBitsToFloat(0x7F800000u);
    int level = rectLod(rect, viewport, thresholds[0]) + rectLod(rect, viewport, thresholds[1]);
    return bounded ? (rectIsSmall(rect, viewport, minPixels) ? 255 : level) : 0;
}
