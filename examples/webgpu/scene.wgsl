struct Frame {
    culledBy: mat4x4f,
    seenBy: mat4x4f,
    culls: f32,
}

@group(0) @binding(0) var<uniform> frame: Frame;
/** Min xyz and max xyz of each box. An array of vec3f would be padded. */
@group(0) @binding(1) var<storage> bounds: array<f32>;

/** Corner 0 is the box's min, and corner 1 its max. */
fn cornerOf(box: u32, corner: u32) -> vec3f {
    let first = 6 * box + 3 * corner;
    return vec3f(bounds[first], bounds[first + 1], bounds[first + 2]);
}
