#version 300 es
precision highp float;
precision highp int;

in vec3 position;
uniform highp sampler2D lights;
uniform highp usampler2D masks;
uniform int tileSize, texelsPerTile;
uniform vec2 viewport;
uniform float heat;
out vec4 color;

vec3 lightFrom(int index, vec3 normal) {
    vec4 light = texelFetch(lights, ivec2(index, 0), 0);
    vec3 toLight = light.xyz - position;
    // Exactly 0 from the light's radius on, so a light that a tile leaves out changes nothing.
    float falloff = max(1.0 - length(toLight) / light.w, 0.0);
    float facing = max(dot(normal, normalize(toLight)) * 0.8 + 0.2, 0.0);
    return texelFetch(lights, ivec2(index, 1), 0).rgb * falloff * falloff * facing / (0.3 + dot(toLight, toLight));
}

vec3 heatColor(float lightCount) {
    float t = lightCount / 42.0;
    vec3 cool = mix(vec3(0.05, 0.05, 0.25), vec3(0.7, 0.15, 0.5), smoothstep(0.0, 0.45, t));
    return mix(cool, vec3(1.0, 0.9, 0.35), smoothstep(0.35, 1.0, t));
}

void main() {
    vec3 normal = normalize(cross(dFdx(position), dFdy(position)));
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    ivec2 tile = pixel / tileSize;
    vec3 sum = vec3(0.002, 0.004, 0.012) * (1.5 + normal.y);
    float lightCount = 0.0;
    for (int word = 0; word < texelsPerTile * 4; word++) {
        uint bits = texelFetch(masks, ivec2(tile.x * texelsPerTile + (word >> 2), tile.y), 0)[word & 3];
        for (; bits != 0u; bits &= bits - 1u) {
            // GLSL ES 3.00 has no findLSB, but the lowest bit's exponent as a float is its position.
            int bit = (floatBitsToInt(float(bits & ~(bits - 1u))) >> 23) - 127;
            sum += lightFrom(word * 32 + bit, normal);
            lightCount++;
        }
    }
    color = vec4(sqrt(sum / (1.0 + sum)), 1);

    if (gl_FragCoord.x > viewport.x * (1.0 - heat)) {
        bool border = any(equal(pixel % tileSize, ivec2(0)));
        color.rgb = heatColor(lightCount) * (0.75 + 0.4 * color.g) * (border ? 0.75 : 1.0);
    }
}
