#include <cullkit/depthRange>

/**
 * One texel of a depth pyramid's next level: the farthest of the 2 by 2 depths under it. That level is half the size,
 * rounded down, so its last row and column also take in what an odd size leaves over.
 * @param depths The level to reduce, as the texture's base level.
 * @param position The texel to make. Past the edge it repeats the last one.
 * @range position 0 15
 */
float reduceDepth(sampler2D depths, ivec2 position, int depthRange) {
    ivec2 size = textureSize(depths, 0);
    ivec2 lastPosition = max(size >> 1, 1) - 1;
    ivec2 first = min(position, lastPosition) * 2;
    ivec2 last = ivec2(
        position.x < lastPosition.x ? first.x + 1 : size.x - 1,
        position.y < lastPosition.y ? first.y + 1 : size.y - 1);

    float farthest = texelFetch(depths, first, 0).x;
    for (int y = first.y; y <= last.y; y++) {
        for (int x = first.x; x <= last.x; x++) {
            float depth = texelFetch(depths, ivec2(x, y), 0).x;
            farthest = depthRange == DEPTH_RANGE_REVERSED ? min(farthest, depth) : max(farthest, depth);
        }
    }
    return farthest;
}
