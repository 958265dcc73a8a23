// Method 5 as Giesen gives it for SIMD: on a stored centre and half extent, with the signs put on by exclusive or.
// The library's boxInFrustumSignFlip takes a min and a max, and selects.
bool outsideBySignMask(vec3 c, vec3 e, vec4 plane) {
    uvec3 signs = floatBitsToUint(plane.xyz) & 0x80000000u;
    return dot(c + uintBitsToFloat(floatBitsToUint(e) ^ signs), plane.xyz) < -plane.w;
}

bool signMasks(vec3 c, vec3 e, vec4 planes[6]) {
    for (int i = 0; i < 6; i++) {
        if (outsideBySignMask(c, e, planes[i])) return false;
    }
    return true;
}
