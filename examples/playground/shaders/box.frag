#version 300 es
precision highp float;
#include "./palette.glsl"

in vec3 position;
flat in vec3 low, high, paint;
uniform bool showWindows;
out vec4 color;

// How much of this pixel a row of stripes covers, fading to none before they get too thin to draw.
float stripes(float x) {
    float pixel = fwidth(x);
    return smoothstep(-pixel, pixel, 0.28 - abs(fract(x) - 0.5)) * smoothstep(0.5, 0.15, pixel);
}

void main() {
    vec3 normal = normalize(cross(dFdx(position), dFdy(position)));
    bool roof = abs(normal.y) > 0.5;
    float along = abs(normal.x) > 0.5 ? position.z - low.z : position.x - low.x;
    float windows = stripes(along / 3.4) * stripes((high.y - position.y) / 4.4) * step(4.0, high.y - low.y);

    float sun = roof ? 1.0 : 0.62 + 0.2 * dot(normal.xz, vec2(-0.35, 0.94));
    float openSky = mix(0.55, 1.0, smoothstep(-6.0, 32.0, position.y));
    vec3 shade = mix(vec3(0.6, 0.5, 0.9), vec3(1), sun * openSky) * sun * openSky;
    color = vec4(fadeOut(paint * shade * (roof || !showWindows ? 1.0 : 1.1 - 0.5 * windows), position), 1);
}
