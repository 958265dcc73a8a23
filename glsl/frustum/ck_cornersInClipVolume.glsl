#include <cullkit/ck_outcode>
#include <cullkit/depthRange>

/** False only if 8 clip-space points are all outside one plane of the clip volume. */
bool ck_cornersInClipVolume(vec4 corners[8], int depthRange) {
    bool fromZero = depthRange != DEPTH_RANGE_NEGATIVE_ONE_TO_ONE;
    int outside = ~0;
    for (int i = 0; i < 8; i++) outside &= ck_outcode(corners[i], fromZero ? 0.0 : -corners[i].w, corners[i].w);
    return outside == 0;
}
