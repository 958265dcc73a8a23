/** How far a point is inside a plane, in lengths of its normal. Negative is outside. */
float ck_planeDistance(vec3 p, vec4 plane) {
    return dot(plane.xyz, p) + plane.w;
}
