#version 300 es
#include <cullkit/aabbEdgeVertex>
#include "./palette.glsl"

layout(location = 0) in vec3 bmin;
layout(location = 1) in vec3 bmax;
layout(location = 2) in float verdict;
uniform mat4 viewProjection;
uniform bool showCulled;
flat out vec3 paint;

void main() {
    paint = verdict >= 0.0 && !showCulled ? vec3(1, 0.93, 0.7) : colorOf(verdict);
    vec3 position = aabbEdgeVertex(bmin, bmax, gl_VertexID);
    gl_Position = verdict >= 0.0 || showCulled ? viewProjection * vec4(position, 1) : vec4(2, 2, 2, 1);
}
