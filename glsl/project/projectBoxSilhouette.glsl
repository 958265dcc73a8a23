#include <cullkit/ck_rectFromNdc>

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
    vec3 facing = mix(bmin, bmax, above);
    vec3 size = mix(bmax, bmin, above) - facing;

    vec4 front = vp * vec4(facing, 1.0);
    vec4 alongX = vp[0] * size.x;
    vec4 alongY = vp[1] * size.y;
    vec4 alongZ = vp[2] * size.z;
    // The corner of least depth need not be on the silhouette.
    if (front.w + min(alongX.w, 0.0) + min(alongY.w, 0.0) + min(alongZ.w, 0.0) < znear) return false;

    // With three faces in view, the silhouette is the corners one and two edges from the front one. Where the eye
    // is between two faces, the front corner takes the place of the one diagonally across them. So no table is needed.
    vec4 outline[6];
    outline[0] = front + alongX;
    outline[1] = front + alongY;
    outline[2] = front + alongZ;
    outline[3] = above.x || below.x ? outline[1] + alongZ : front;
    outline[4] = above.y || below.y ? outline[0] + alongZ : front;
    outline[5] = above.z || below.z ? outline[0] + alongY : front;

    vec2 lo = outline[0].xy / outline[0].w;
    vec2 hi = lo;
    for (int i = 1; i < 6; i++) {
        vec2 ndc = outline[i].xy / outline[i].w;
        lo = min(lo, ndc);
        hi = max(hi, ndc);
    }
    rect = ck_rectFromNdc(lo, hi);
    return true;
}
