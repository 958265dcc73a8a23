/**
 * Adds a clip-space point to one of two bounds (min xy, max xy) on xy / w: that of points ahead of the eye, or that
 * of points beside or behind it.
 */
void ck_growNdcBounds(vec4 clip, inout vec4 ahead, inout vec4 behind) {
    const float leastW = 1e-20;
    if (clip.w > leastW) {
        vec2 ndc = clip.xy / clip.w;
        ahead = vec4(min(ahead.xy, ndc), max(ahead.zw, ndc));
    } else {
        vec2 ndc = clip.xy / min(clip.w, -leastW);
        behind = vec4(min(behind.xy, ndc), max(behind.zw, ndc));
    }
}
