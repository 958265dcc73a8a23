#include <cullkit/ck_growNdcBounds>
#include <cullkit/ck_pastNear>

/** ck_growNdcBounds for those of four clip-space points that the near plane leaves. */
void ck_growByPoints(mat4 points, int depthRange, inout vec4 ahead, inout vec4 behind) {
    vec4 past = ck_pastNear(points, depthRange);
    if (past.x >= 0.0) ck_growNdcBounds(points[0], ahead, behind);
    if (past.y >= 0.0) ck_growNdcBounds(points[1], ahead, behind);
    if (past.z >= 0.0) ck_growNdcBounds(points[2], ahead, behind);
    if (past.w >= 0.0) ck_growNdcBounds(points[3], ahead, behind);
}
