#include <cullkit/ck_circleBound>
#include <cullkit/ck_direction>

/**
 * A vertex of the polygon that covers a view-space sphere on the screen, under perspective, after the near plane has
 * cut it. Draw it as gl.TRIANGLE_FAN. Its sides touch the sphere and a rasteriser snaps vertices, so grow r by an
 * eighth of a pixel to lose none. Needs finite input and a radius that is not negative.
 * @param sides How many sides, at least 3. They face evenly spaced directions, the first +x, so 4 gives the rect.
 * @param i Which vertex, counter-clockwise from 0: pass gl_VertexID. It wraps around at sides.
 * @returns A view-space point at the sphere's least depth, or at znear if that is greater: clamp gl_Position.z, lest
 * rounding clip it. If nothing is left of the sphere, all vertices are the same.
 * @range sides 3 128
 * @range i 0 127
 * @space view
 * @camera perspective
 * @see Michael Mara and Morgan McGuire, "2D Polyhedral Bounds of a Clipped, Perspective-Projected 3D Sphere" (2013)
 */
vec3 spherePolygonVertex(vec3 c, float r, float znear, int sides, int i) {
    if (r - c.z < znear) return vec3(c.xy, -znear);
    float depth = max(-c.z - r, znear);

    // The two sides that meet here, as lines dot(normal, p) = reach at that depth.
    mat2 normals;
    vec2 reach;
    for (int k = 0; k < 2; k++) {
        normals[k] = ck_direction(float((i + k) % sides) / float(sides));
        vec2 bound = ck_circleBound(dot(normals[k], c.xy), -c.z, r, znear);
        reach[k] = bound.x / bound.y * depth;
    }

    // Sliding along the first side keeps the error of nearly parallel sides from moving the vertex off them.
    vec2 along = vec2(-normals[0].y, normals[0].x);
    float slide = (reach[1] - reach[0] * dot(normals[0], normals[1])) / dot(along, normals[1]);
    return vec3(normals[0] * reach[0] + along * slide, -depth);
}
