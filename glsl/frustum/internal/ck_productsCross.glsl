/** Whether any part of a box is outside a plane, by the lesser product of each axis's bounds with the normal. */
bool ck_productsCross(vec3 bmin, vec3 bmax, vec4 plane) {
    vec3 reach = min(bmin * plane.xyz, bmax * plane.xyz);
    return reach.x + reach.y + reach.z < -plane.w;
}
