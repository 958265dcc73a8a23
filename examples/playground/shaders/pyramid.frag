#version 300 es
precision highp float;
#include "./palette.glsl"

in vec2 uv;
uniform highp sampler2D pyramid;
uniform int level;
uniform float znear, zfar;
out vec4 color;

void main() {
    ivec2 size = textureSize(pyramid, 0);
    ivec2 texel = min(ivec2(uv * vec2(size)) >> level, max(size >> level, 1) - 1);
    float ahead = znear * zfar / mix(zfar, znear, texelFetch(pyramid, texel, level).x);
    // A model's own camera may see much further than the stage is wide.
    float reach = ahead / min(zfar, 900.0);
    vec3 distant = mix(colorOf(OCCLUDED), NIGHT, clamp(reach * 1.6 - 0.55, 0.0, 1.0));
    color = vec4(mix(vec3(0.85, 1, 1), distant, clamp(reach * 3.0 - 0.15, 0.0, 1.0)), 1);
}
