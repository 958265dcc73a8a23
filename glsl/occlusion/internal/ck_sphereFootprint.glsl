#include <cullkit/ck_clipError>
#include <cullkit/ck_depthBound>
#include <cullkit/ck_rectFromNdc>
#include <cullkit/ck_rectPixels>

/** As ck_boxFootprint, for a sphere. Unlike projectSphere it needs no view matrix. */
float ck_sphereFootprint(vec3 c, float r, vec3 origin, mat4 vp, vec2 size, out vec4 pixels) {
    // A set rounds a sphere's centre by up to 2^-24 on each axis, and pads the radius only for its own rounding.
    const float CENTRE_ROUNDING = 1.0 / 8388608.0;

    float radius = r + (abs(c.x) + abs(c.y) + abs(c.z)) * CENTRE_ROUNDING;
    vec3 reach = abs(c - origin) + radius;
    vec4 error = ck_clipError(reach, vp);
    vec4 centre = vp * vec4(c - origin, 1.0);
    // Each row says how far the sphere moves one clip coordinate. A larger radius makes up for the rounding below.
    mat3 rows = transpose(mat3(vp[0].xyw, vp[1].xyw, vp[2].xyw)) * (radius * 1.001);
    float leastW = centre.w - length(rows[2]) - error.w;

    // The plane at ndc + t touches the sphere where |t| w = |across - t rows[2]|: a quadratic in t for each axis.
    vec2 ndc = centre.xy / centre.w;
    vec3 towardW = rows[2] / centre.w;
    vec3 acrossX = rows[0] / centre.w - ndc.x * towardW;
    vec3 acrossY = rows[1] / centre.w - ndc.y * towardW;
    float a = 1.0 - dot(towardW, towardW);
    vec2 b = vec2(dot(acrossX, towardW), dot(acrossY, towardW));
    vec2 root = sqrt(b * b + max(a, 0.0) * vec2(dot(acrossX, acrossX), dot(acrossY, acrossY)));
    vec4 rect = ck_rectFromNdc(ndc - (b + root) / a, ndc - (b - root) / a);

    pixels = ck_rectPixels(rect, (error.xy + error.w) / leastW, size);
    return ck_depthBound(centre.z + radius * length(vec3(vp[0].z, vp[1].z, vp[2].z)) + error.z, leastW, reach);
}
