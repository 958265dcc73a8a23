#version 300 es
// One bit a light for each tile. A texel holds 128, so a tile has several texels side by side.
precision highp float;
precision highp int;

uniform highp isampler2D ranges;
uniform int texelsPerTile;
out uvec4 mask;

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    ivec2 tile = ivec2(texel.x / texelsPerTile, texel.y);
    int first = texel.x % texelsPerTile * 128;
    int count = min(128, textureSize(ranges, 0).x - first);
    uvec4 bits = uvec4(0);
    for (int i = 0; i < count; i++) {
        ivec4 range = texelFetch(ranges, ivec2(first + i, 0), 0);
        bool touches = all(greaterThanEqual(tile, range.xy)) && all(lessThanEqual(tile, range.zw));
        if (touches) bits[i >> 5] |= 1u << (i & 31);
    }
    mask = bits;
}
