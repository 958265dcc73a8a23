#include <cullkit/ck_circleBound>

/**
 * The two points that bound a view-space sphere along any direction on the screen, under perspective, after the near
 * plane has cut it. The eye may be inside it. Needs finite input and a radius that is not negative.
 * @param axis A unit direction in the view plane.
 * @param lo The view-space point, in the plane of axis and z, that projects least far along axis.
 * @param hi The one that projects farthest. It equals lo if nothing is left of the sphere.
 * @space view
 * @camera perspective
 * @see Michael Mara and Morgan McGuire, "2D Polyhedral Bounds of a Clipped, Perspective-Projected 3D Sphere" (2013)
 */
void sphereBoundsOnAxis(vec2 axis, vec3 c, float r, float znear, out vec3 lo, out vec3 hi) {
    float across = dot(axis, c.xy);
    vec2 mirrored = ck_circleBound(-across, -c.z, r, znear);
    vec2 greatest = ck_circleBound(across, -c.z, r, znear);
    lo = vec3(axis * -mirrored.x, -mirrored.y);
    hi = vec3(axis * greatest.x, -greatest.y);
}
