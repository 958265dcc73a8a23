#include <cullkit/ck_crossing>
#include <cullkit/ck_growNdcBounds>
#include <cullkit/ck_pastNear>

/** ck_growNdcBounds for the points where four clip-space edges cross the near plane, if they do. */
void ck_growByCrossings(mat4 starts, mat4 ends, int depthRange, inout vec4 ahead, inout vec4 behind) {
    vec4 a = ck_pastNear(starts, depthRange), b = ck_pastNear(ends, depthRange);
    bvec4 crosses = notEqual(greaterThanEqual(a, vec4(0.0)), greaterThanEqual(b, vec4(0.0)));
    if (crosses.x) ck_growNdcBounds(ck_crossing(starts[0], ends[0], a.x, b.x), ahead, behind);
    if (crosses.y) ck_growNdcBounds(ck_crossing(starts[1], ends[1], a.y, b.y), ahead, behind);
    if (crosses.z) ck_growNdcBounds(ck_crossing(starts[2], ends[2], a.z, b.z), ahead, behind);
    if (crosses.w) ck_growNdcBounds(ck_crossing(starts[3], ends[3], a.w, b.w), ahead, behind);
}
