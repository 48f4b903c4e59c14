// The edges of the triangles in view, for a wireframe.

//@ import shared/dispatch
//@ pass lines over slots * 2

@group(0) @binding(1) var<storage, read> ln_indices: array<u32>;
@group(0) @binding(2) var<storage, read> ln_arguments: array<u32, 5>;
@group(0) @binding(3) var<storage, read_write> line_indices: array<u32>;
@group(0) @binding(4) var<storage, read_write> line_arguments: array<u32, 5>;

@compute @workgroup_size(64)
fn lines(@builtin(global_invocation_id) id: vec3u) {
    let triangle = invocation(id);
    if triangle == 0u {
        line_arguments = array(2u * ln_arguments[0], 1u, 0u, 0u, 0u);
    }
    if 3u * triangle < ln_arguments[0] {
        for (var end = 0u; end < 6u; end++) {
            line_indices[6u * triangle + end] = ln_indices[3u * triangle + (end + 1u) / 2u % 3u];
        }
    }
}
