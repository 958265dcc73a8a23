/**
 * The screen tiles that a rect reaches, counted from the bottom left, or from the top left, as WebGPU counts pixels,
 * if given flipRect(rect). A point on a border belongs to the later tile.
 * @param viewport Width and height in pixels. The last tiles may be partial.
 * @param tileSize Width and height of a tile in pixels, at least 1.
 * @returns The first and last tile, inclusive, as (x0, y0, x1, y1). For a rect that is empty or off screen,
 * (0, 0, -1, -1): a loop from first to last does nothing.
 * @see Michael Mara and Morgan McGuire, "2D Polyhedral Bounds of a Clipped, Perspective-Projected 3D Sphere" (2013)
 */
ivec4 tileRange(vec4 rect, vec2 viewport, ivec2 tileSize) {
    vec4 onScreen = vec4(max(rect.xy, 0.0), min(rect.zw, 1.0));
    if (any(greaterThan(onScreen.xy, onScreen.zw))) return ivec4(0, 0, -1, -1);
    // Whole pixels first: a GPU's float division may put a border in the wrong tile.
    ivec2 lastPixel = ivec2(ceil(viewport)) - 1;
    return min(ivec4(onScreen * viewport.xyxy), lastPixel.xyxy) / tileSize.xyxy;
}
