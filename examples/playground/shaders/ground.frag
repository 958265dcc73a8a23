#version 300 es
precision highp float;
#include <cullkit/sphereInFrustum>
#include "./palette.glsl"

in vec3 position;
uniform vec4 planes[6];
out vec4 color;

void main() {
    bool seen = sphereInFrustum(position, 0.0, planes);
    color = vec4(fadeOut(seen ? vec3(0.06, 0.15, 0.23) : vec3(0.05, 0.07, 0.125), position), 1);
}
