// A glow around bright light: a Gaussian blur at a quarter of the size, across and then down.

//@ import post/contract
//@ param threshold = 0.8 in 0..8  // the light above which it glows
//@ param glow = 1 in 0..4  // the share of that light that is added
//@ param spread = 0.015 in 0.002..0.05  // the blur's standard deviation, as a share of the picture's height
//@ scratch coarse[(width / 4) * (height / 4)]
//@ scratch across[(width / 4) * (height / 4)]
//@ pass shrink, blur_across, blur_down over (width / 4) * (height / 4)
//@ pass add over pixels

// The pixels along the side of a cell.
const CELL = 4u;
// The blur reaches this many standard deviations.
const REACH = 2.5;

@group(1) @binding(0) var<storage, read_write> coarse: array<vec3f>;
@group(1) @binding(1) var<storage, read_write> across: array<vec3f>;

fn cells() -> vec2i {
    return vec2i((picture.size + CELL - 1u) / CELL);
}

fn cell_of(index: u32) -> vec2i {
    return vec2i(i32(index) % cells().x, i32(index) / cells().x);
}

fn index_of(cell: vec2i) -> i32 {
    let inside = clamp(cell, vec2i(), cells() - 1);
    return inside.x + inside.y * cells().x;
}

fn deviation() -> f32 {
    return max(params.spread * f32(cells().y), 0.5);
}

fn gaussian(offset: i32) -> f32 {
    let deviations = f32(offset) / deviation();
    return exp(-0.5 * deviations * deviations);
}

fn excess_at(at: vec2f) -> vec3f {
    let light = colour_between(at);
    let peak = max(max(light.r, light.g), max(light.b, 1e-6));
    return light * max(peak - params.threshold, 0.0) / peak;
}

@compute @workgroup_size(64)
fn shrink(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) < dispatch.count {
        let middle = (vec2f(cell_of(invocation(id))) + 0.5) * f32(CELL);
        let sum = excess_at(middle - 1.0) + excess_at(middle + 1.0) + excess_at(middle + vec2f(1.0, -1.0)) + excess_at(middle + vec2f(-1.0, 1.0));
        coarse[invocation(id)] = sum / 4.0;
    }
}

@compute @workgroup_size(64)
fn blur_across(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) < dispatch.count {
        let reach = i32(ceil(REACH * deviation()));
        var sum = vec4f();
        for (var offset = -reach; offset <= reach; offset++) {
            sum += vec4f(coarse[index_of(cell_of(invocation(id)) + vec2i(offset, 0))], 1.0) * gaussian(offset);
        }
        across[invocation(id)] = sum.rgb / sum.w;
    }
}

@compute @workgroup_size(64)
fn blur_down(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) < dispatch.count {
        let reach = i32(ceil(REACH * deviation()));
        var sum = vec4f();
        for (var offset = -reach; offset <= reach; offset++) {
            sum += vec4f(across[index_of(cell_of(invocation(id)) + vec2i(0, offset))], 1.0) * gaussian(offset);
        }
        coarse[invocation(id)] = sum.rgb / sum.w;
    }
}

@compute @workgroup_size(64)
fn add(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) < dispatch.count {
        let pixel = pixel_of(invocation(id));
        let at = (vec2f(pixel) + 0.5) / f32(CELL) - 0.5;
        let cell = vec2i(floor(at));
        let within = at - floor(at);
        let upper = mix(coarse[index_of(cell)], coarse[index_of(cell + vec2i(1, 0))], within.x);
        let lower = mix(coarse[index_of(cell + vec2i(0, 1))], coarse[index_of(cell + 1)], within.x);
        write_pixel(pixel, colour_at(pixel) + max(mix(upper, lower, within.y), vec3f()) * params.glow);
    }
}
