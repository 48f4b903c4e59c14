// The light that a forest stands in, on a meadow or on a planet. src/render/forest/daylight.rs describes it.

//@ import dapple
//@ import shadow
//@ import shared/tree
//@ import tone

struct Daylight {
    shadow_from_world: mat4x4f,
    towards_sun: vec3f,
    closure: f32,
    sun: vec3f,
    thin_haze: f32,
    sky: vec3f,
    snow: f32,
    extinction: vec3f,
    clouds: f32,
    haze: vec3f,
    gas: vec3f,
    dust: vec3f,
}

@group(1) @binding(0) var<uniform> daylight: Daylight;

// A tree's own colour: 64 is its species'.
fn tinted(albedo: vec3f, tint: u32) -> vec3f {
    let angle = (f32(tint) / 64.0 - 1.0) * grove.hues;
    let grey = vec3f(dot(albedo, vec3f(1.0 / 3.0)));
    let turned = grey + (albedo - grey) * cos(angle) + cross(vec3f(0.57735), albedo) * sin(angle);
    return max(turned, vec3f()) * (1.0 + 0.2 * (f32((tint * 37u) & 127u) / 64.0 - 1.0));
}

// A colour, dimmed by how little of the sky it sees. Impostors store this.
fn sheltered(packed: u32) -> vec3f {
    let stored = unpack4x8unorm(packed);
    return stored.rgb * stored.rgb * mix(0.34, 1.0, stored.a);
}

// How much sun gets to a point of a crown, where there is no shadow map to say. The offset is from its
// middle, in its size. Its own far side is dark, and its neighbours shade its foot.
fn sun_in_crown(offset: vec3f, up: vec3f) -> f32 {
    let rise = dot(up, daylight.towards_sun);
    let own = smoothstep(-0.22, 0.2, dot(offset, daylight.towards_sun));
    return own * mix(1.0, smoothstep(-0.5, 0.0, dot(offset, up) + 0.5 * rise - 0.3), daylight.closure) * smoothstep(-0.1, 0.03, rise);
}

fn lit(albedo: vec3f, sun: f32) -> vec3f {
    return albedo * (daylight.sun * (sun + 0.1) + daylight.sky);
}

fn with_snow(albedo: vec3f, upwards: f32) -> vec3f {
    return mix(albedo, vec3f(0.55, 0.58, 0.64), daylight.snow * upwards);
}

struct Veil {
    glow: vec3f,
    clarity: vec3f,
}

fn veil_before(world: vec3f) -> Veil {
    let ray = world - view.eye.xyz;
    let towards = -dot(towards_eye(world), daylight.towards_sun);
    let lobe = 1.58 - 1.52 * towards;
    let clarity = exp(-daylight.extinction * length(ray));
    let glow = daylight.haze + daylight.gas * (1.0 + towards * towards) + daylight.dust * inverseSqrt(lobe * lobe * lobe);
    return Veil(glow * (1.0 - clarity) * mix(1.0, daylight.thin_haze, clarity.g * clarity.g), clarity);
}
