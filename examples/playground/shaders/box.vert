#version 300 es
#include <cullkit/aabbCorner>
#include "./palette.glsl"

layout(location = 0) in vec3 bmin;
layout(location = 1) in vec3 bmax;
layout(location = 2) in float verdict;
uniform mat4 viewProjection;
uniform bool showCulled;
out vec3 position;
flat out vec3 low, high, paint;

void main() {
    position = aabbCorner(bmin, bmax, gl_VertexID);
    low = bmin;
    high = bmax;
    paint = colorOf(verdict);
    // All of a culled instance's vertices go to one point off screen, so that it has no triangles left.
    gl_Position = verdict >= 0.0 || showCulled ? viewProjection * vec4(position, 1) : vec4(2, 2, 2, 1);
}
