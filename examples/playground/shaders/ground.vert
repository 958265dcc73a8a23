#version 300 es
uniform mat4 viewProjection;
out vec3 position;

void main() {
    position = (vec3(gl_VertexID >> 1, 0.5, gl_VertexID & 1) - 0.5) * 2000.0;
    gl_Position = viewProjection * vec4(position, 1);
}
