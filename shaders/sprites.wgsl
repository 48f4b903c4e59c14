// Particles. An instance is a batch of quads, which find their sprites by number.
//
// A user's shader is joined to this file, so its own names keep out of the way with `ln_`.

//@ import shared/sprite
//@ import sprite/* plain
//@ import sprite/contract
//@ import shared/view

@group(1) @binding(0) var<storage, read> ln_shown: ln_Sprites;
@group(1) @binding(1) var<storage, read> ln_order: array<vec2u>;
@group(1) @binding(2) var<storage, read> ln_sprites: array<ln_Sprite>;
@group(1) @binding(3) var ln_picture: texture_2d<f32>;
@group(1) @binding(4) var linear_sampler: sampler;

struct ln_Corner {
    @builtin(position) position: vec4f,
    @location(0) uv: vec2f,
    @location(1) @interpolate(flat) colour: vec4f,
    @location(2) @interpolate(flat) life: f32,
}

@vertex
fn ln_sprite(@builtin(vertex_index) vertex: u32, @builtin(instance_index) batch: u32) -> ln_Corner {
    let number = batch * ln_QUADS + vertex / 4u;
    let sprite = ln_sprites[ln_order[min(number, ln_shown.count - 1u)].y];
    let uv = select(vec2f(), vec2f(vec2u(vertex, vertex >> 1u) & vec2u(1u)), number < ln_shown.count);
    let depths = unpack2x16float(sprite.halves.y);
    let right = vec3f(unpack2x16float(sprite.halves.x), depths.x);
    let top = vec3f(unpack2x16float(sprite.halves.z), depths.y);
    let world = sprite.centre + right * (uv.x * 2.0 - 1.0) + top * (1.0 - uv.y * 2.0);
    let bytes = unpack4x8unorm(sprite.blue_alpha_life);
    let colour = vec4f(unpack2x16float(sprite.halves.w), unpack2x16float(sprite.blue_alpha_life).x, bytes.z * bytes.z);
    return ln_Corner(view.clip_from_world * vec4f(world, 1.0), uv, colour, bytes.w);
}

fn ln_shaded(corner: ln_Corner) -> vec4f {
    let shaded = shade(Fragment(corner.uv, textureSample(ln_picture, linear_sampler, corner.uv), corner.colour, corner.life));
    return vec4f(max(shaded.rgb, vec3f()), saturate(shaded.a));
}

@fragment
fn ln_alpha(corner: ln_Corner) -> @location(0) vec4f {
    let shaded = ln_shaded(corner);
    return vec4f(shaded.rgb * shaded.a, shaded.a);
}

@fragment
fn ln_additive(corner: ln_Corner) -> @location(0) vec4f {
    let shaded = ln_shaded(corner);
    return vec4f(shaded.rgb * shaded.a, 0.0);
}

@fragment
fn ln_opaque(corner: ln_Corner) -> @location(0) vec4f {
    let shaded = ln_shaded(corner);
    if shaded.a < 0.5 {
        discard;
    }
    return vec4f(shaded.rgb, 1.0);
}
