#include <cullkit/depthRange>

/**
 * Whether something is hidden at every pixel that its rect touches. A hole of one pixel keeps it, and so does an equal
 * depth. An empty rect is hidden. What lies off screen is held against the pixels at the border.
 * @param rect With V = 0 at the pyramid's row 0. That is the bottom in WebGL, but the top in WebGPU: pass flipRect(rect)
 * there.
 * @param depth Its nearest point, as a depth buffer stores it (0..1): see boxNearestDepth and sphereNearestDepth.
 * @param pyramid The depth buffer, with all its mip levels made by reduceDepth: see DepthPyramid and buildDepthPyramid.
 * @range depth 0 1
 * @see Greene, Kass and Miller, "Hierarchical Z-Buffer Visibility", 1993.
 */
bool rectOccluded(vec4 rect, float depth, sampler2D pyramid, int depthRange) {
    // The most texels read for one rect. More of them see round more holes.
    const int FOOTPRINT = 25;

    // NaN is neither empty nor hidden.
    if (!(rect.x <= rect.z && rect.y <= rect.w)) return rect.x > rect.z || rect.y > rect.w;

    ivec2 size = textureSize(pyramid, 0);
    ivec4 texels = min(ivec4(clamp(rect, 0.0, 1.0) * vec4(size, size)), size.xyxy - 1);

    // Integers alone pick the level: log2 may round to one where the footprint misses a row.
    int level = 0;
    while ((texels.z - texels.x + 1) * (texels.w - texels.y + 1) > FOOTPRINT) {
        level++;
        size = max(size >> 1, 1);
        texels = min(texels >> 1, size.xyxy - 1);
    }

    bool reversed = depthRange == DEPTH_RANGE_REVERSED;
    for (int y = texels.y; y <= texels.w; y++) {
        for (int x = texels.x; x <= texels.z; x++) {
            float farthest = texelFetch(pyramid, ivec2(x, y), level).x;
            if (!(reversed ? depth < farthest : depth > farthest)) return false;
        }
    }
    return true;
}
