/** Where an edge crosses a plane, from the signed distances of its ends. */
vec4 ck_crossing(vec4 start, vec4 end, float startDistance, float endDistance) {
    vec2 weights = vec2(endDistance, -startDistance) / (endDistance - startDistance);
    return start * weights.x + end * weights.y;
}
