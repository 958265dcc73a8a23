#include <cullkit/aabbCorner>
#include "./scene.wgsl"

@group(0) @binding(2) var<storage> kept: array<u32>;

/** A box as one triangle strip. */
const STRIP = array(6, 7, 4, 5, 1, 7, 3, 6, 2, 4, 0, 1, 2, 3);

struct Fragment {
    @builtin(position) clip: vec4f,
    @location(0) world: vec3f,
}

@vertex
fn place(@builtin(vertex_index) vertex: u32, @builtin(instance_index) instance: u32) -> Fragment {
    let world = aabbCorner(cornerOf(kept[instance], 0), cornerOf(kept[instance], 1), STRIP[vertex]);
    return Fragment(frame.seenBy * vec4f(world, 1.0), world);
}

@fragment
fn shade(in: Fragment) -> @location(0) vec4f {
    let facing = step(vec3f(0.5), abs(normalize(cross(dpdx(in.world), dpdy(in.world)))));
    let colour = mix(vec3f(0.35, 0.5, 0.85), vec3f(1.0, 0.76, 0.28), saturate(in.world.y / 90.0));
    return vec4f(colour * dot(facing, vec3f(0.7, 1.0, 0.45)), 1.0);
}
