/** Whether a box is wholly outside a plane, by the corner that the normal points to (the p-vertex). */
bool ck_boxOutside(vec3 bmin, vec3 bmax, vec4 plane) {
    return dot(plane.xyz, mix(bmax, bmin, lessThan(plane.xyz, vec3(0.0)))) < -plane.w;
}
