// The slot `post`: call `write_pixel` for every pixel. The colours are linear light with no upper limit, before the
// exposure, the engine's own bloom and the tone map. A scene can have a chain of these, and each reads what the last wrote.
// Debug views leave them out.
//
// Size `pixels`: the width times the height.
// Size `width`: in pixels.
// Size `height`: in pixels.

//@ import shared/dispatch
//@ import shared/hash

// What is being drawn.
struct Picture {
    // The width and the height in pixels.
    size: vec2u,
    // The scene's clock.
    seconds: f32,
    // The pixels that a metre covers at a distance of one.
    focal: f32,
    ln_near: f32,
}

// This frame's.
@group(0) @binding(1) var<uniform> picture: Picture;
@group(0) @binding(2) var ln_source: texture_2d<f32>;
@group(0) @binding(3) var ln_depth: texture_depth_2d;
@group(0) @binding(4) var ln_sampler: sampler;
@group(0) @binding(5) var ln_target: texture_storage_2d<rgba16float, write>;

// How far away the sky is taken to be, in metres.
const SKY_DISTANCE = 1e12;
// Adding light can overflow a half float.
const ln_BRIGHTEST = vec3f(6e4);

// The pixel of a number below the size `pixels`, row by row from the top left.
fn pixel_of(index: u32) -> vec2i {
    return vec2i(vec2u(index % picture.size.x, index / picture.size.x));
}

fn ln_inside(pixel: vec2i) -> vec2i {
    return clamp(pixel, vec2i(), vec2i(picture.size) - 1);
}

// The light at a pixel. Outside the picture it is that of the nearest edge.
fn colour_at(pixel: vec2i) -> vec3f {
    return clamp(textureLoad(ln_source, ln_inside(pixel), 0).rgb, vec3f(), ln_BRIGHTEST);
}

// The same between pixels, whose centres are at halves.
fn colour_between(at: vec2f) -> vec3f {
    return clamp(textureSampleLevel(ln_source, ln_sampler, at / vec2f(picture.size), 0.0).rgb, vec3f(), ln_BRIGHTEST);
}

// The metres along the camera's axis to the nearest opaque thing at a pixel, or `SKY_DISTANCE`.
fn distance_at(pixel: vec2i) -> f32 {
    let depth = textureLoad(ln_depth, ln_inside(pixel), 0);
    return select(SKY_DISTANCE, picture.ln_near / max(depth, 1e-20), depth > 0.0);
}

// Where that is from the camera, with x to the right, y up and -z ahead.
fn position_at(pixel: vec2i) -> vec3f {
    let across = (vec2f(pixel) + 0.5 - vec2f(picture.size) / 2.0) / picture.focal;
    return vec3f(across.x, -across.y, -1.0) * distance_at(pixel);
}

// The pixel keeps its transparency.
fn write_pixel(pixel: vec2i, colour: vec3f) {
    let alpha = textureLoad(ln_source, ln_inside(pixel), 0).a;
    // `min` could hide a NaN from the check.
    textureStore(ln_target, pixel, vec4f(select(colour, ln_BRIGHTEST, colour > ln_BRIGHTEST), alpha));
}
