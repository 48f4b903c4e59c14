// Turns each living particle into a lit quad, and writes the indirect draw.

//@ import shared/dispatch
//@ import shared/frame
//@ import shared/math
//@ import shared/particle
//@ import shared/placement
//@ import shared/sprite
//@ import shared/tally
//@ scratch gathered[1] zeroed
//@ pass gather over slots
//@ pass arguments over 1

// src/particles/sprites.rs describes the fields.
struct SpriteUniforms {
    colours: array<vec4f, 8>,
    curves: array<vec4f, 8>,
    stops: vec3f,
    is_varied: u32,
    eye: vec3f,
    billboard: u32,
    forward: vec3f,
    glow: f32,
    towards_sun: vec3f,
    stretch: f32,
    sun: vec3f,
    spin: f32,
    sky: vec3f,
    lead: f32,
    placement: Placement,
    travelled: vec3f,
    follows: u32,
    aspect: f32,
    amount: f32,
    hides_held: u32,
    pixel: f32,
}

const CYLINDRICAL = 1u;
const UNTURNED = 2u;
// The largest half float. WGSL leaves the packing of anything larger open.
const LARGEST_HALF = 65504.0;

@group(1) @binding(0) var<uniform> sprite_uniforms: SpriteUniforms;
@group(1) @binding(1) var<storage, read> swaying: array<vec4f>;
@group(1) @binding(2) var<storage, read_write> sprites: array<Sprite>;
// A key that grows towards the eye, and the sprite.
@group(1) @binding(3) var<storage, read_write> order: array<vec2u>;
@group(1) @binding(4) var<storage, read_write> shown: Sprites;
@group(1) @binding(5) var<storage, read_write> gathered: atomic<u32>;

fn along_curve(stops: f32, life: f32) -> vec4f {
    let at = life * (stops - 1.0);
    return mix(sprite_uniforms.curves[u32(at)], sprite_uniforms.curves[u32(ceil(at))], fract(at));
}

fn colour_at(life: f32, chance: f32) -> vec3f {
    let at = select(life * (sprite_uniforms.stops.x - 1.0), floor(chance * 0.999 * sprite_uniforms.stops.x), sprite_uniforms.is_varied != 0u);
    return mix(sprite_uniforms.colours[u32(at)].rgb, sprite_uniforms.colours[u32(ceil(at))].rgb, fract(at));
}

// The directions of a sprite's right and top.
fn axes(p: Particle, to_eye: vec3f, chances: vec4f) -> mat2x3f {
    let up = heading(sprite_uniforms.placement.rotation);
    let angle = 6.2831853 * (chances.x + sprite_uniforms.spin * max(age_of(p), 0.0) * (chances.y + 0.5) * sign(chances.z - 0.5));
    if sprite_uniforms.billboard == UNTURNED {
        // It tumbles about an axis of its own, and lies flat once it has landed.
        let has_landed = p.ln_age >= ln_RESTING;
        let axis = select(normalize(chances.yzw - 0.499), vec3f(0.0, 1.0, 0.0), has_landed);
        let half = select(angle, 6.2831853 * chances.x, has_landed) / 2.0;
        let turn = multiply(sprite_uniforms.placement.rotation, vec4f(axis * sin(half), cos(half)));
        return mat2x3f(rotate(turn, vec3f(1.0, 0.0, 0.0)), rotate(turn, vec3f(0.0, 0.0, 1.0)));
    }
    // A stretched sprite lies along its velocity.
    let axis = select(up, ln_normalize_or(rotate(sprite_uniforms.placement.rotation, p.velocity), up), sprite_uniforms.stretch > 0.0);
    let right = ln_perpendicular(axis, to_eye);
    let top = select(cross(to_eye, right), axis, sprite_uniforms.billboard == CYLINDRICAL);
    let turn = select(vec2f(1.0, 0.0), vec2f(cos(angle), sin(angle)), sprite_uniforms.spin > 0.0 && sprite_uniforms.billboard != CYLINDRICAL);
    return mat2x3f(right * turn.x + top * turn.y, top * turn.x - right * turn.y);
}

@compute @workgroup_size(64)
fn gather(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) >= dispatch.count {
        return;
    }
    let p = particles[invocation(id)];
    let age = age_of(p);
    if is_alive(p) && !(ln_is_finite(p.position) && ln_is_finite(p.velocity)) {
        atomicAdd(&ln_tally.not_finite, 1u);
        return;
    }
    if !is_alive(p) || (sprite_uniforms.hides_held != 0u && age <= 0.0) || random(~p.ln_tag) >= sprite_uniforms.amount {
        return;
    }
    let life = saturate(age / lifetime_of(p));
    let chances = unpack4x8unorm(hash(p.ln_tag));
    var alpha = along_curve(sprite_uniforms.stops.z, life).y;
    var centre = p.position + p.velocity * sprite_uniforms.lead * f32(is_free(p));
    if emitter.ln_sites.y > 0u {
        let swayed = swaying[p.ln_tag >> 10u].xyz - ln_sites[p.ln_tag >> 10u].xyz;
        centre += swayed * exp(-3.0 * max(age, 0.0)) * f32(p.ln_age < ln_RESTING);
        alpha *= f32(swaying[p.ln_tag >> 10u].w >= 0.0);
    }
    let size = along_curve(sprite_uniforms.stops.y, life).x * (0.8 + 0.4 * chances.w);
    // Those that have landed lie at heights of their own, so that none flickers through another.
    centre.y += size * 0.1 * (0.1 + chances.z) * f32(p.ln_age >= ln_RESTING);
    if sprite_uniforms.follows != 0u {
        // The emitter's box repeats without end, and the part around the eye is shown.
        let within = fract((centre - sprite_uniforms.travelled) / emitter.ln_extent) - 0.5;
        centre = within * emitter.ln_extent;
        alpha *= saturate(4.0 - 8.0 * length(within));
    }
    centre = placed(sprite_uniforms.placement, centre);
    let depth = dot(centre - sprite_uniforms.eye, sprite_uniforms.forward);
    let half = vec2f(size * sprite_uniforms.aspect, size + sprite_uniforms.stretch * length(p.velocity)) * sprite_uniforms.placement.scale / 2.0;
    // One that would fall between the pixels is drawn larger and fainter.
    let drawn = min(max(half, vec2f(depth * sprite_uniforms.pixel)), vec2f(0.5 * LARGEST_HALF));
    alpha *= half.x * half.y / max(drawn.x * drawn.y, 1e-20);
    if depth < -drawn.x - drawn.y || alpha < 0.002 {
        return;
    }
    let sides = axes(p, ln_normalize_or(sprite_uniforms.eye - centre, -sprite_uniforms.forward), chances);
    let facing = select(0.55, 0.2 + 0.7 * abs(dot(cross(sides[0], sides[1]), sprite_uniforms.towards_sun)), sprite_uniforms.billboard == UNTURNED);
    let colour = colour_at(life, random(p.ln_tag)) * select(sprite_uniforms.sun * facing + sprite_uniforms.sky, vec3f(sprite_uniforms.glow), sprite_uniforms.glow > 0.0);

    let right = sides[0] * drawn.x;
    let top = sides[1] * drawn.y;
    let place = atomicAdd(&gathered, 1u);
    sprites[place] = Sprite(
        centre,
        pack2x16float(vec2f(colour.b, 0.0)) | pack4x8unorm(vec4f(0.0, 0.0, sqrt(alpha), life)),
        vec4u(pack2x16float(right.xy), pack2x16float(vec2f(right.z, top.z)), pack2x16float(top.xy), pack2x16float(colour.rg)),
    );
    // Positive floats are in the same order as their bits.
    order[place] = vec2u(~bitcast<u32>(select(0.0, depth, depth > 0.0)), place);
}

@compute @workgroup_size(1)
fn arguments() {
    let count = atomicLoad(&gathered);
    shown = Sprites(6u * QUADS, (count + QUADS - 1u) / QUADS, 0u, 0, 0u, count);
}
