#version 300 es
precision mediump float;
flat in vec3 paint;
uniform float opacity;
out vec4 color;

void main() {
    color = vec4(paint, opacity);
}
