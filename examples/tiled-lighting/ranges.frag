#version 300 es
// One fragment a light: the first and last tile that it can reach.
precision highp float;
#include <cullkit/projectSphereClipped>
#include <cullkit/tileRange>

uniform highp sampler2D lights;
uniform mat4 view, projection;
uniform float znear;
uniform vec2 viewport;
uniform int tileSize;
out highp ivec4 range;

void main() {
    vec4 light = texelFetch(lights, ivec2(gl_FragCoord.x, 0), 0);
    vec3 center = (view * vec4(light.xyz, 1)).xyz;
    // The clipped bounds hold also when the light crosses the near plane, or the eye is inside it.
    range = tileRange(projectSphereClipped(center, light.w, znear, projection), viewport, ivec2(tileSize));
}
