#version 300 es
#include <cullkit/aabbCorner>

layout(location = 0) in vec3 bmin;
layout(location = 1) in vec3 bmax;
uniform mat4 viewProjection;
out vec3 position;

void main() {
    position = aabbCorner(bmin, bmax, gl_VertexID);
    gl_Position = viewProjection * vec4(position, 1);
}
