#version 300 es
layout(location = 2) in float verdict;
layout(location = 3) in vec4 rect;

void main() {
    vec2 uv = vec2(gl_VertexID == 1 || gl_VertexID == 2 ? rect.z : rect.x, gl_VertexID < 2 ? rect.y : rect.w);
    gl_Position = verdict >= 0.0 ? vec4(uv * 2.0 - 1.0, 0, 1) : vec4(2, 2, 2, 1);
}
