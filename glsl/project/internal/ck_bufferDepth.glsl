#include <cullkit/depthRange>

/**
 * A depth as a depth buffer stores it (0..1), rounded toward the eye.
 * @param nearest Clip-space z / w, negated in the reversed range so that it always grows with distance.
 */
float ck_bufferDepth(float nearest, int depthRange) {
    if (depthRange == DEPTH_RANGE_NEGATIVE_ONE_TO_ONE) nearest = nearest * 0.5 + 0.5;
    // 4 roundings of 2^-24. Going through -1..1 to the depth buffer costs a small depth as much as a large one.
    nearest -= 1.0 / 4194304.0;
    return clamp(depthRange == DEPTH_RANGE_REVERSED ? -nearest : nearest, 0.0, 1.0);
}
