/**
 * A sphere around an affinely transformed sphere. It is the smallest one under any translation * rotation * scale,
 * mirrored or not, and at most 17% larger in radius under shear. A negative radius is empty, and one of 3e38 is
 * all of space: those stay as they are.
 * @param m Any affine matrix.
 * @returns The centre in xyz and the radius in w.
 * @space object
 * @recommended
 */
vec4 transformSphere(vec3 c, float r, mat4 m) {
    // The greatest stretch, squared, is the largest eigenvalue of the columns' dot products. No eigenvalue
    // exceeds the largest absolute row sum (Gershgorin). The longest column alone is too short under shear.
    vec3 x = m[0].xyz, y = m[1].xyz, z = m[2].xyz;
    // Skew is rounded up, so that where this bound is tight under shear it does not fall a rounding short.
    vec3 skew = abs(vec3(dot(x, y), dot(y, z), dot(z, x))) * 1.00001;
    vec3 rowSums = vec3(dot(x, x), dot(y, y), dot(z, z)) + skew + skew.zxy;
    float stretch = sqrt(max(max(rowSums.x, rowSums.y), rowSums.z));
    return vec4((m * vec4(c, 1.0)).xyz, r < 0.0 || r >= 3e38 ? r : r * stretch);
}
