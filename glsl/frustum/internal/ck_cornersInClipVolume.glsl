#include <cullkit/ck_outcode>
#include <cullkit/depthRange>

/** False only if the 8 columns are all outside one plane of the clip volume. */
bool ck_cornersInClipVolume(mat4 lower, mat4 upper, int depthRange) {
    mat4 a = transpose(lower), b = transpose(upper);
    bool fromZero = depthRange != DEPTH_RANGE_NEGATIVE_ONE_TO_ONE;
    int outsideA = ck_outcode(a[0], a[1], a[2], a[3], fromZero ? vec4(0.0) : -a[3], a[3]);
    int outsideB = ck_outcode(b[0], b[1], b[2], b[3], fromZero ? vec4(0.0) : -b[3], b[3]);
    return (outsideA & outsideB) == 0;
}
