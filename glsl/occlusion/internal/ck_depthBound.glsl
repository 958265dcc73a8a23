/**
 * A reversed depth that no point of a shape is nearer than, or 2 if the shape is huge, NaN or reaches the near plane.
 * It is tight, as the cameras of an OcclusionBuffer have either a constant w or a z that is all but constant.
 */
float ck_depthBound(float greatestZ, float leastW, vec3 reach) {
    // Four steps of a 24-bit depth buffer, within which a GPU may draw what is behind over what is in front.
    const float DEPTH_STEPS = 1.0 / 4194304.0;

    float depth = greatestZ / leastW;
    bool bounded = leastW > 0.0 && depth < 1.0 && reach.x + reach.y + reach.z < 1e15;
    return bounded ? max(depth, 0.0) + DEPTH_STEPS : 2.0;
}
