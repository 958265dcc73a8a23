/** Whether a box is wholly outside a plane, by its centre's distance and its half width along the normal. */
bool ck_extentsOutside(vec3 c, vec3 e, vec4 plane) {
    return dot(c, plane.xyz) + dot(e, abs(plane.xyz)) < -plane.w;
}
