#include <cullkit/ck_circleBound>
#include <cullkit/ck_direction>

/**
 * A vertex of the polygon that covers a view-space sphere on the screen, under perspective, after the near plane has
 * cut it. Draw it as gl.TRIANGLE_FAN. Its sides touch the sphere and a rasteriser snaps vertices, so grow r by an
 * eighth of a pixel to lose none. Needs finite input and a radius that is not negative.
 * @param sides How many sides, at least 3. They face evenly spaced directions, the first +x, so 4 gives the rect.
 * @param i Which vertex, counter-clockwise from 0: pass gl_VertexID. It wraps around at sides.
 * @returns A view-space point at the sphere's least depth, or at znear if that is greater: clamp gl_Position.z, so
 * that rounding cannot clip it. If nothing is left of the sphere, all vertices are the same.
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
    vec2 first = ck_direction(float(i % sides) / float(sides));
    vec2 second = ck_direction(float((i + 1) % sides) / float(sides));
    vec2 firstBound = ck_circleBound(dot(first, c.xy), -c.z, r, znear);
    vec2 secondBound = ck_circleBound(dot(second, c.xy), -c.z, r, znear);
    vec2 reach = vec2(firstBound.x / firstBound.y, secondBound.x / secondBound.y) * depth;

    // Sliding along the first side keeps the error of nearly parallel sides from moving the vertex off them.
    vec2 along = vec2(-first.y, first.x);
    float slide = (reach[1] - reach[0] * dot(first, second)) / dot(along, second);
    return vec3(first * reach[0] + along * slide, -depth);
}
