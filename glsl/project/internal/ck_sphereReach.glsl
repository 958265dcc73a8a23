#include <cullkit/ck_circleBound>
#include <cullkit/ck_halfChord>

/** The greatest dot(row, p) / dot(wRow, p) on what the near plane leaves of a view-space sphere. */
float ck_sphereReach(vec4 row, vec4 wRow, vec3 c, float r, float znear) {
    float scale = length(row.xy);
    float across = dot(row.xy, c.xy) / scale;
    float depth = -c.z;
    vec2 bound;
    if (wRow.z != 0.0) {
        bound = ck_circleBound(across, depth, r, znear);
    } else {
        // Parallel rays touch the circle where its normal is the row's direction.
        bound = vec2(across, depth) + normalize(vec2(scale, -row.z)) * r;
        if (bound.y < znear) bound = vec2(across + ck_halfChord(r, depth - znear), znear);
    }
    return (scale * bound.x - row.z * bound.y + row.w) / (wRow.w - wRow.z * bound.y);
}
