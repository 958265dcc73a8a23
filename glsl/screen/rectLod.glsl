#include <cullkit/rectSizeInPixels>

/**
 * The level of detail for a rect, from 0 (finest) to 4: how many thresholds both of its sides are under.
 * For more levels, add the results of several calls.
 * @param viewport Width and height of the screen in pixels.
 * @param thresholds The sizes in pixels under which levels 1 to 4 begin, largest first. Pass 0 for those not used.
 * @range thresholds 0 512
 * @see Arseny Kapoulkine, "Approximate projected bounds"
 */
int rectLod(vec4 rect, vec2 viewport, vec4 thresholds) {
    vec2 size = rectSizeInPixels(rect, viewport);
    ivec4 under = ivec4(lessThan(vec4(max(size.x, size.y)), thresholds));
    return under.x + under.y + under.z + under.w;
}
