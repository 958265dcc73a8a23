/** Whether a box is wholly outside a plane, by the greater product of each axis's bounds with the normal. */
bool ck_productsOutside(vec3 bmin, vec3 bmax, vec4 plane) {
    vec3 reach = max(bmin * plane.xyz, bmax * plane.xyz);
    return reach.x + reach.y + reach.z < -plane.w;
}
