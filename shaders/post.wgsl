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
    // The most stops by which a dim picture is brightened.
    adaptation: f32,
}

@group(0) @binding(0) var<uniform> post: Post;
@group(0) @binding(1) var radiance: texture_2d<f32>;
@group(0) @binding(2) var bloom: texture_2d<f32>;
@group(0) @binding(3) var linear_sampler: sampler;
@group(0) @binding(4) var depth: texture_depth_2d;
@group(0) @binding(5) var depth_samples: texture_depth_multisampled_2d;
// What `meter` has found.
@group(0) @binding(6) var metered: texture_2d<f32>;

override HAS_BLOOM: bool = false;
override ADAPTS: bool = false;
override SMOOTHS_EDGES: bool = false;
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
const LUMINANCE = vec3f(0.21, 0.72, 0.07);
// The meter has this many texels a side, as in src/render/post.rs, and each has this many samples a side.
const METER_SIDE = 16u;
const METER_SAMPLES = 8u;
// A picture whose geometric mean is between these is left alone. Of the stops by which it is outside, this share is made up.
const WELL_EXPOSED = vec2f(0.13, 0.24);
const ADAPTED_SHARE = 0.7;
// What has no colour is mostly snow or cloud, which should not come out grey. It counts for this share of its light.
const WHITE_WEIGHT = 0.68;
// The meter ignores what is darker than this, such as space.
const UNLIT = 0.002;
// An edge is smoothed along at most this many pixels to each side.
const EDGE_REACH = 0.55;
// The most of a lone speck that is spread over its neighbours. More of either blurs foliage, and less lets it shimmer.
const SPECK_SPREAD = 0.3;

struct Pixel {
    @builtin(position) position: vec4f,
    @location(0) uv: vec2f,
}

struct ExposedPixel {
    @builtin(position) position: vec4f,
    @location(0) uv: vec2f,
    @location(1) @interpolate(flat) exposure: f32,
}

// The factor by which the exposure follows this frame's brightness. No earlier frame counts.
fn adaptation() -> f32 {
    var sum = vec2f();
    for (var index = 0u; index < METER_SIDE * METER_SIDE; index++) {
        sum += textureLoad(metered, vec2u(index % METER_SIDE, index / METER_SIDE), 0).xy;
    }
    let mean = sum.x / max(sum.y, 1e-3);
    let stops = (clamp(mean, log2(WELL_EXPOSED.x), log2(WELL_EXPOSED.y)) - mean) * ADAPTED_SHARE;
    return exp2(clamp(stops, -post.adaptation, post.adaptation) * saturate(4.0 * sum.y / f32(METER_SIDE * METER_SIDE)));
}

@vertex
fn corner(@builtin(vertex_index) index: u32) -> Pixel {
    let position = screen_corner(index);
    return Pixel(position, position.xy * vec2f(0.5, -0.5) + 0.5);
}

@vertex
fn exposed_corner(@builtin(vertex_index) index: u32) -> ExposedPixel {
    let position = screen_corner(index);
    var exposure = post.exposure;
    if ADAPTS {
        exposure *= adaptation();
    }
    return ExposedPixel(position, position.xy * vec2f(0.5, -0.5) + 0.5, exposure);
}

// The upper bound also takes out an infinity that additive blending has reached.
fn bounded(light: vec3f) -> vec3f {
    return clamp(light, vec3f(), vec3f(6e4));
}

fn light_at(uv: vec2f) -> vec3f {
    return bounded(textureSampleLevel(radiance, linear_sampler, uv, 0.0).rgb);
}

// The mean logarithm of the luminance in a part of the frame, times the share of it that is lit; and that share.
@fragment
fn meter(pixel: Pixel) -> @location(0) vec4f {
    var sum = vec2f();
    for (var index = 0u; index < METER_SAMPLES * METER_SAMPLES; index++) {
        let within = (vec2f(vec2u(index % METER_SAMPLES, index / METER_SAMPLES)) + 0.5) / f32(METER_SAMPLES);
        let light = light_at((floor(pixel.position.xy) + within) / f32(METER_SIDE));
        let whiteness = smoothstep(0.45, 0.8, min(light.r, min(light.g, light.b)) / max(peak(light), 1e-6));
        let luminance = dot(light, LUMINANCE) * mix(1.0, WHITE_WEIGHT, whiteness);
        sum += vec2f(log2(max(luminance, UNLIT)), 1.0) * saturate(luminance / UNLIT - 1.0);
    }
    return vec4f(sum / f32(METER_SAMPLES * METER_SAMPLES), 0.0, 0.0);
}

fn light_of_pixel(pixel: vec2f) -> vec3f {
    return bounded(textureLoad(radiance, vec2i(clamp(pixel, vec2f(), vec2f(textureDimensions(radiance)) - 0.5)), 0).rgb);
}

// For a frame with one sample a pixel: blends along the edge that the light at a pixel's four corners shows, after
// Lottes, "FXAA", 2009. A lone speck has no such edge, and is spread over its neighbours.
//
// The four pixels of a quad read the sixteen around them, four each, and pass them on through their derivatives.
fn smoothed(own: vec3f, pixel: vec2f) -> vec3f {
    let parity = fract(floor(pixel) / 2.0);
    // Towards the quad's other pixels. Names that follow say where a neighbour is along x and y: inwards, level or outwards.
    let inwards = sign(vec2f(dpdxFine(parity.x), dpdyFine(parity.y))) * (1.0 - 4.0 * parity);
    let out_level = light_of_pixel(pixel - vec2f(inwards.x, 0.0));
    let level_out = light_of_pixel(pixel - vec2f(0.0, inwards.y));
    let out_out = light_of_pixel(pixel - inwards);
    let in_level = own + inwards.x * dpdxFine(own);
    let level_in = own + inwards.y * dpdyFine(own);
    let in_in = in_level + inwards.y * dpdyFine(in_level);
    let out_in = out_level + inwards.y * dpdyFine(out_level);
    let in_out = level_out + inwards.x * dpdxFine(level_out);

    let outer = own + level_out;
    let inner = own + level_in;
    let corners = mat4x3f(outer + out_level + out_out, outer + in_level + in_out, inner + out_level + out_in, inner + in_level + in_in) * 0.25;
    let bright = sqrt(max(LUMINANCE * corners, vec4f()));
    let mean = dot(bright, vec4f(0.25));
    let along = vec2f(dot(bright, vec4f(-1.0, -1.0, 1.0, 1.0)), dot(bright, vec4f(1.0, -1.0, 1.0, -1.0)));
    // The mean of two bilinear samples, this far to each side.
    let step = abs(along) / (length(along) + 0.1 * mean + 1e-6) * EDGE_REACH;
    let diagonal = select(out_in + in_out, out_out + in_in, along.x * along.y > 0.0);
    let edge = mix(mix(2.0 * own, out_level + in_level, step.x), mix(level_out + level_in, diagonal, step.x), step.y) / 2.0;
    let speck = saturate(abs(sqrt(dot(own, LUMINANCE)) - mean) / (0.25 * mean + 1e-6));
    return max(mix(edge, corners * vec4f(0.25), speck * SPECK_SPREAD), vec3f());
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
fn resolve(pixel: ExposedPixel) -> @location(0) vec4f {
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
    var light = bounded(frame.rgb);
    if SMOOTHS_EDGES {
        light = smoothed(light, pixel.position.xy);
    }
    if HAS_BLOOM {
        light += textureSampleLevel(bloom, linear_sampler, pixel.uv, 0.0).rgb * post.bloom;
    }
    light *= pixel.exposure;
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
    let light = bounded(blurred(radiance, pixel.uv, 1.0));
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
fn show_depth(pixel: ExposedPixel) -> @location(0) vec4f {
    return depth_as_grey(textureLoad(depth, vec2u(pixel.position.xy), 0));
}

@fragment
fn show_depth_samples(pixel: ExposedPixel) -> @location(0) vec4f {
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
