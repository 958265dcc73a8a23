#version 300 es
precision highp float;
in vec2 uv;
uniform sampler2D picture;
uniform bool isTopRowFirst;
out vec4 color;

void main() {
    color = texture(picture, isTopRowFirst ? vec2(uv.x, 1.0 - uv.y) : uv);
}
