#version 300 es
#include <cullkit/aabbCorner>
#include <cullkit/aabbEdgeVertex>

// The frustum is the box -1..1 of clip space, taken back to the world.
uniform mat4 viewProjection, clipToWorld;
uniform vec2 viewport;
uniform bool edges;

vec4 place(vec3 corner) {
    vec4 world = clipToWorld * vec4(corner, 1);
    return viewProjection * (world / world.w);
}

void main() {
    if (!edges) {
        gl_Position = place(aabbCorner(vec3(-1), vec3(1), gl_VertexID));
        return;
    }
    // WebGL's lines are one pixel wide, so each edge is a strip.
    vec4 a = place(aabbEdgeVertex(vec3(-1), vec3(1), gl_InstanceID * 2));
    vec4 b = place(aabbEdgeVertex(vec3(-1), vec3(1), gl_InstanceID * 2 + 1));
    vec2 along = normalize((b.xy * a.w - a.xy * b.w) * viewport);
    gl_Position = gl_VertexID < 2 ? a : b;
    gl_Position.xy += vec2(-along.y, along.x) / viewport * gl_Position.w * (gl_VertexID % 2 == 0 ? 2.0 : -2.0);
}
