#include <cullkit/aabbCorner>
#include <cullkit/ck_bufferDepth>
#include <cullkit/depthRange>

/**
 * The depth of a box's nearest point, as a depth buffer stores it (0..1), for rectOccluded. It is moved toward the eye
 * by more than the rounding error of drawing the box, so that an object never hides its own bounds. A box that reaches
 * the near plane gets that plane's depth. Needs a finite, non-empty box.
 */
float boxNearestDepth(vec3 bmin, vec3 bmax, mat4 vp, int depthRange) {
    // 16 roundings of 2^-24: those made here and in the vertex shader that draws the object.
    const float ROUNDING = 1.0 / 1048576.0;

    bool reversed = depthRange == DEPTH_RANGE_REVERSED;
    vec4 rowZ = vec4(vp[0].z, vp[1].z, vp[2].z, vp[3].z) * (reversed ? -1.0 : 1.0);
    vec4 rowW = vec4(vp[0].w, vp[1].w, vp[2].w, vp[3].w);

    // A ratio of linear functions is least at a corner. 2 is past the far plane in every depth range.
    float nearest = 2.0;
    for (int i = 0; i < 8; i++) {
        vec4 corner = vec4(aabbCorner(bmin, bmax, i), 1.0);
        vec4 error = abs(corner) * ROUNDING;
        float w = dot(rowW, corner);
        float wError = dot(abs(rowW), error);
        if (!(w > wError)) return reversed ? 1.0 : 0.0;
        float z = dot(rowZ, corner) - dot(abs(rowZ), error);
        nearest = min(nearest, min(z / (w - wError), z / (w + wError)));
    }
    return ck_bufferDepth(nearest, depthRange);
}
