// From the HDR frame to the caller's colour target: bloom, exposure, the tone map, and the debug views.

//@ import screen
//@ import show

struct Post {
    // A factor on the light, and one on the bloom.
    exposure: f32,
    bloom: f32,
    // Where depth is copied, the destination's is the source's times x, plus y.
    depth: vec2f,
    // The distance to the near plane, and the distances that are white and black in the view of depth, in metres.
    near: f32,
    white: f32,
    black: f32,
}

@group(0) @binding(0) var<uniform> post: Post;
@group(0) @binding(1) var radiance: texture_2d<f32>;
@group(0) @binding(2) var bloom: texture_2d<f32>;
@group(0) @binding(3) var linear_sampler: sampler;
@group(0) @binding(4) var depth: texture_depth_2d;
@group(0) @binding(5) var depth_samples: texture_depth_multisampled_2d;

override HAS_BLOOM: bool = false;
override TONE_MAPS: bool = false;
// Whether the frame may have alpha below 1, and whether the colour is then left multiplied by it.
override HAS_ALPHA: bool = false;
override IS_PREMULTIPLIED: bool = false;
// Whether the target's format leaves the sRGB encoding to the shader.
override ENCODES_SRGB: bool = false;

// Light above this radiance blooms, up to the second: a single bright pixel must not flicker.
const BLOOM_THRESHOLD = 1.5;
const BLOOM_CEILING = 40.0;
// Each fragment multiplies the view of overdraw by 2 to the power of minus this. This many are red.
const OVERDRAW_STEP = 0.25;
const MOST_OVERDRAW = 9.0;

struct Pixel {
    @builtin(position) position: vec4f,
    @location(0) uv: vec2f,
}

@vertex
fn corner(@builtin(vertex_index) index: u32) -> Pixel {
    let position = screen_corner(index);
    return Pixel(position, position.xy * vec2f(0.5, -0.5) + 0.5);
}

fn peak(colour: vec3f) -> f32 {
    return max(colour.r, max(colour.g, colour.b));
}

// A filmic curve with a toe and a shoulder. It is applied to the least and the greatest channel, and the third keeps its
// place between them, measured in square roots as the eye roughly does. So the hue stays,
// and only light that is bright in every channel goes to white.
fn tone_map(light: vec3f) -> vec3f {
    let x = vec2f(min(light.r, min(light.g, light.b)), peak(light));
    let mapped = min(x * (x + 0.10) / (x * (x * 0.90 + 0.44) + 0.115), vec2f(1.0));
    let ends = sqrt(vec4f(x, mapped));
    let root = mix(ends.zzz, ends.www, (sqrt(light) - ends.x) / max(ends.y - ends.x, 1e-6));
    return root * root;
}

// A regular pattern of under one step of an 8-bit target, so that a slow gradient has no bands.
fn dithered(colour: vec3f, pixel: vec2f) -> vec3f {
    return colour + sqrt(colour) * (fract(dot(floor(pixel), vec2f(0.25, 0.625))) - 0.44) * 0.008;
}

fn srgb_from_linear(colour: vec3f) -> vec3f {
    let curved = vec3f(ln_power(colour.r, 1.0 / 2.4), ln_power(colour.g, 1.0 / 2.4), ln_power(colour.b, 1.0 / 2.4));
    return select(1.055 * curved - 0.055, colour * 12.92, colour <= vec3f(0.0031308));
}

fn linear_from_srgb(colour: vec3f) -> vec3f {
    let base = (colour + 0.055) / 1.055;
    return select(vec3f(ln_power(base.r, 2.4), ln_power(base.g, 2.4), ln_power(base.b, 2.4)), colour / 12.92, colour <= vec3f(0.04045));
}

fn stored(colour: vec3f, alpha: f32) -> vec4f {
    let encoded = select(colour, srgb_from_linear(colour), ENCODES_SRGB);
    return vec4f(encoded * select(1.0, alpha, IS_PREMULTIPLIED), alpha);
}

@fragment
fn resolve(pixel: Pixel) -> @location(0) vec4f {
    var frame = textureLoad(radiance, vec2u(pixel.position.xy), 0);
    // The frame's alpha channel holds how much of the background shows.
    frame.a = select(1.0, 1.0 - frame.a, HAS_ALPHA);
    if SHOW == SHOW_NORMALS {
        return stored(linear_from_srgb(frame.rgb), frame.a);
    } else if SHOW == SHOW_DETAIL {
        return stored(frame.rgb, frame.a);
    } else if SHOW == SHOW_OVERDRAW {
        let fragments = -log2(max(frame.r, 1e-6)) / OVERDRAW_STEP;
        return stored(rainbow((MOST_OVERDRAW - fragments) / (MOST_OVERDRAW - 1.0)) * saturate(fragments), 1.0);
    } else if !TONE_MAPS {
        return frame;
    }
    // The upper bound also takes out an infinity that additive blending has reached.
    var light = clamp(frame.rgb, vec3f(), vec3f(6e4));
    if HAS_BLOOM {
        light += textureSampleLevel(bloom, linear_sampler, pixel.uv, 0.0).rgb * post.bloom;
    }
    light *= post.exposure;
    // Light that is only added, as by a flame, has no alpha until it is given as much as it is bright.
    let alpha = select(1.0, saturate(max(frame.a, peak(tone_map(light)))), HAS_ALPHA);
    return stored(dithered(tone_map(light / max(alpha, 1e-4)), pixel.position.xy), alpha);
}

// Four bilinear taps, so many of the source's texels from the middle.
fn blurred(source: texture_2d<f32>, uv: vec2f, texels: f32) -> vec3f {
    let a = texels / vec2f(textureDimensions(source));
    let b = vec2f(a.x, -a.y);
    let diagonal = textureSampleLevel(source, linear_sampler, uv + a, 0.0) + textureSampleLevel(source, linear_sampler, uv - a, 0.0);
    return (diagonal + textureSampleLevel(source, linear_sampler, uv + b, 0.0) + textureSampleLevel(source, linear_sampler, uv - b, 0.0)).rgb / 4.0;
}

@fragment
fn bloom_threshold(pixel: Pixel) -> @location(0) vec4f {
    let light = clamp(blurred(radiance, pixel.uv, 1.0), vec3f(), vec3f(6e4));
    let exposed = max(peak(light) * post.exposure, 1e-6);
    return vec4f(light * clamp(exposed - BLOOM_THRESHOLD, 0.0, BLOOM_CEILING) / exposed, 0.0);
}

// Makes the next smaller level, or adds to the next larger one.
@fragment
fn bloom_blur(pixel: Pixel) -> @location(0) vec4f {
    return vec4f(blurred(bloom, pixel.uv, 0.8), 0.0);
}

fn depth_as_grey(own: f32) -> vec4f {
    let metres = post.near / max(own, 1e-30);
    return stored(linear_from_srgb(vec3f(1.0 - saturate(log2(metres / post.white) / log2(post.black / post.white)))), 1.0);
}

@fragment
fn show_depth(pixel: Pixel) -> @location(0) vec4f {
    return depth_as_grey(textureLoad(depth, vec2u(pixel.position.xy), 0));
}

@fragment
fn show_depth_samples(pixel: Pixel) -> @location(0) vec4f {
    return depth_as_grey(textureLoad(depth_samples, vec2u(pixel.position.xy), 0));
}

fn converted(source: f32) -> f32 {
    return saturate(source * post.depth.x + post.depth.y);
}

// What the source of a copy holds where nothing is drawn.
override FAR_DEPTH: u32 = 0u;

// From the caller's depth target to ours, or back.
@fragment
fn copy_depth(pixel: Pixel) -> @builtin(frag_depth) f32 {
    let source = textureLoad(depth, vec2u(pixel.position.xy), 0);
    if source == f32(FAR_DEPTH) {
        discard;
    }
    return converted(source);
}

@fragment
fn copy_depth_samples(pixel: Pixel) -> @builtin(frag_depth) f32 {
    let source = textureLoad(depth_samples, vec2u(pixel.position.xy), 0);
    if source == f32(FAR_DEPTH) {
        discard;
    }
    return converted(source);
}
