#include <cullkit/ck_rectFromNdc>
#include <cullkit/ck_select>

/**
 * The exact screen rect of a box, from the at most 6 corners on its silhouette. Needs finite, non-empty bounds.
 * @param eye Where the camera of vp is, in the box's space.
 * @param vp A perspective projection * view.
 * @returns False if the box reaches nearer than znear. Keep the object then: rect is the whole screen.
 * @camera perspective
 * @family projectBox
 * @see Arseny Kapoulkine, "Approximate projected bounds", update on Schmalstieg's classification of the eye
 */
bool projectBoxSilhouette(vec3 bmin, vec3 bmax, vec3 eye, float znear, mat4 vp, out vec4 rect) {
    rect = vec4(0.0, 0.0, 1.0, 1.0);
    bvec3 above = greaterThan(eye, bmax);
    bvec3 below = lessThan(eye, bmin);
    vec3 facing = ck_select(above, bmax, bmin);
    vec3 size = ck_select(above, bmin, bmax) - facing;

    vec4 front = vp * vec4(facing, 1.0);
    vec4 alongX = vp[0] * size.x;
    vec4 alongY = vp[1] * size.y;
    vec4 alongZ = vp[2] * size.z;
    // The corner of least depth need not be on the silhouette.
    if (front.w + min(alongX.w, 0.0) + min(alongY.w, 0.0) + min(alongZ.w, 0.0) < znear) return false;

    // With three faces in view, the silhouette is the corners one and two edges from the front one. Where the eye
    // is between two faces, the front corner takes the place of the one diagonally across them. So no table is needed.
    vec4 x = front + alongX, y = front + alongY, z = front + alongZ;
    vec4 yz = above.x || below.x ? y + alongZ : front;
    vec4 xz = above.y || below.y ? x + alongZ : front;
    vec4 xy = above.z || below.z ? x + alongY : front;

    // Two corners to a vector.
    vec4 a = vec4(x.xy / x.w, yz.xy / yz.w);
    vec4 b = vec4(y.xy / y.w, xz.xy / xz.w);
    vec4 c = vec4(z.xy / z.w, xy.xy / xy.w);
    vec4 lo = min(min(a, b), c), hi = max(max(a, b), c);
    rect = ck_rectFromNdc(min(lo.xy, lo.zw), max(hi.xy, hi.zw));
    return true;
}
