// Halves a picture into a place in another.

//@ import shared/dispatch
//@ pass halve over texels

@group(0) @binding(1) var<uniform> corner: vec4u;
@group(0) @binding(2) var source: texture_2d<f32>;
@group(0) @binding(3) var halved: texture_storage_2d<rgba8unorm, write>;

@compute @workgroup_size(64)
fn halve(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) < dispatch.count {
        let width = textureDimensions(source).x / 2u;
        let at = vec2u(invocation(id) % width, invocation(id) / width);
        let upper = textureLoad(source, 2u * at, 0) + textureLoad(source, 2u * at + vec2u(1u, 0u), 0);
        let lower = textureLoad(source, 2u * at + vec2u(0u, 1u), 0) + textureLoad(source, 2u * at + 1u, 0);
        textureStore(halved, corner.xy + at, (upper + lower) / 4.0);
    }
}
