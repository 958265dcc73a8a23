// A verdict is a level of detail (0, 1, 2) for a box that is kept, or why it was culled.
const float OUTSIDE = -1.0;
const float TOO_SMALL = -2.0;
const float OCCLUDED = -3.0;

const vec3 NIGHT = vec3(0.039, 0.059, 0.11);

vec3 colorOf(float verdict) {
    if (verdict == OUTSIDE) return vec3(0.2, 0.25, 0.37);
    if (verdict == TOO_SMALL) return vec3(0.9, 0.38, 0.78);
    if (verdict == OCCLUDED) return vec3(0.16, 0.56, 0.72);
    return mix(vec3(1.0, 0.8, 0.34), vec3(1.0, 0.5, 0.22), verdict / 2.0);
}

vec3 fadeOut(vec3 color, vec3 position) {
    return mix(color, NIGHT, smoothstep(520.0, 800.0, length(position.xz)));
}
