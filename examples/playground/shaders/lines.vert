#version 300 es
#include <cullkit/aabbEdgeVertex>

layout(location = 0) in vec3 bmin;
layout(location = 1) in vec3 bmax;
layout(location = 2) in float verdict;
uniform mat4 viewProjection;

void main() {
    gl_Position = verdict >= 0.0 ? viewProjection * vec4(aabbEdgeVertex(bmin, bmax, gl_VertexID), 1) : vec4(2, 2, 2, 1);
}
