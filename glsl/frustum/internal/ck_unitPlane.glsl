/** A plane scaled to a unit normal. One with no normal to speak of is at infinity, and passes everything. */
vec4 ck_unitPlane(vec4 plane) {
    float lengthSquared = dot(plane.xyz, plane.xyz);
    // 1e38 is beyond any radius, and still finite when doubled.
    if (lengthSquared < 1e-30) return vec4(0.0, 0.0, 0.0, 1e38);
    return plane / sqrt(lengthSquared);
}
