#version 300 es
#include <cullkit/spherePolygonVertex>

layout(location = 0) in vec4 sphere;
layout(location = 1) in vec3 albedo;
uniform mat4 view, projection;
uniform vec2 viewport;
uniform float znear;
// 0 covers the whole screen, to compare with.
uniform int sides;
flat out vec4 viewSphere;
flat out vec3 paint;

void main() {
    viewSphere = vec4((view * vec4(sphere.xyz, 1)).xyz, sphere.w);
    paint = albedo;
    if (sides == 0) {
        gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0, 0, 1);
        return;
    }
    // The sides touch the sphere, and a rasteriser may move a vertex by 1/16 of a pixel. So leave 1/8 to spare.
    float pixel = 2.0 * max(sphere.w - viewSphere.z, 0.0) / (projection[1][1] * viewport.y);
    float radius = sphere.w + pixel / 8.0;
    gl_Position = projection * vec4(spherePolygonVertex(viewSphere.xyz, radius, znear, sides, gl_VertexID), 1);
    // The fragment shader writes the depth. This keeps the near and far planes from cutting the polygon.
    gl_Position.z = 0.0;
}
