#include <cullkit/boxInFrustum>
#include <cullkit/frustumPlanes>
#include "./scene.wgsl"

struct Draw {
    vertexCount: u32,
    instanceCount: atomic<u32>,
}

@group(0) @binding(2) var<storage, read_write> kept: array<u32>;
@group(0) @binding(3) var<storage, read_write> draw: Draw;

@compute @workgroup_size(64)
fn cull(@builtin(global_invocation_id) id: vec3u) {
    if (id.x >= arrayLength(&kept)) { return; }
    var planes: array<vec4f, 6>;
    frustumPlanes(frame.culledBy, DEPTH_RANGE_REVERSED, &planes);
    if (frame.culls == 0.0 || boxInFrustum(cornerOf(id.x, 0), cornerOf(id.x, 1), planes)) {
        kept[atomicAdd(&draw.instanceCount, 1)] = id.x;
    }
}
