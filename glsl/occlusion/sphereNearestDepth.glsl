#include <cullkit/ck_bufferDepth>
#include <cullkit/depthRange>

/**
 * The depth of a sphere's nearest point, as a depth buffer stores it (0..1), for rectOccluded. It is moved toward the
 * eye by more than the rounding error of drawing the sphere, so that an object never hides its own bounds. A sphere
 * that reaches the near plane gets that plane's depth. Needs finite input and a radius that is not negative.
 * @param vp Any projection * view. With an oblique near plane the result is nearer than it need be.
 * @see Arseny Kapoulkine, "Approximate projected bounds"
 */
float sphereNearestDepth(vec3 c, float r, mat4 vp, int depthRange) {
    // 32 roundings of 2^-24: those made here, where a GPU's square root counts for 9, and in drawing the object.
    const float ROUNDING = 1.0 / 524288.0;

    bool reversed = depthRange == DEPTH_RANGE_REVERSED;
    vec4 rowZ = vec4(vp[0].z, vp[1].z, vp[2].z, vp[3].z) * (reversed ? -1.0 : 1.0);
    vec4 rowW = vec4(vp[0].w, vp[1].w, vp[2].w, vp[3].w);
    vec4 centre = vec4(c, 1.0);
    vec4 error = vec4(abs(c) + r, 1.0) * ROUNDING;

    float w = dot(rowW, centre);
    float wError = dot(abs(rowW), error);
    float leastW = w - r * length(rowW.xyz) - wError;
    if (!(leastW > 0.0)) return reversed ? 1.0 : 0.0;

    // At c + v the depth is middle + dot(slope, v) / (its w), which falls most where both terms are least.
    float middle = dot(rowZ, centre) / w;
    vec3 slope = rowZ.xyz - middle * rowW.xyz;
    float fall = r * length(slope) + dot(abs(rowZ), error) + abs(middle) * wError;
    return ck_bufferDepth(middle - fall / leastW, depthRange);
}
