// Reduces a page to the box around what it draws, and the moments that show whether it is flat.

//@ import shared/dispatch
//@ import shared/facet
//@ import shared/piece

//@ scratch partial[items / 128 + items / 128 / 128]
//@ pass gather over items / 128
//@ pass merge over items / 128 / 128
//@ pass finish over 1

const FAN = 128u;
const SLOPE = 0.5;

struct Moments {
    low: vec3f,
    count: f32,
    high: vec3f,
    // The largest distance from the Y axis.
    radius: f32,
    sum: vec3f,
    // The tips of two cones around that axis, of slope SLOPE, that hold the drawing between them.
    top: f32,
    // The sums of xx, yy, zz and of xy, yz, zx.
    squares: vec3f,
    bottom: f32,
    products: vec3f,
}

struct Load {
    // The facets to take in with this page, and the larger of that and its commands.
    facets: u32,
    items: u32,
}

@group(1) @binding(2) var<uniform> load: Load;
@group(1) @binding(3) var<storage, read> facets: array<Facet>;
// The total for the pages so far.
@group(1) @binding(0) var<storage, read_write> total: Moments;
// One for every FAN items, then one for every FAN of those.
@group(1) @binding(1) var<storage, read_write> partial: array<Moments>;

fn empty() -> Moments {
    return Moments(vec3f(3e38), 0.0, vec3f(-3e38), 0.0, vec3f(), -3e38, vec3f(), 3e38, vec3f());
}

fn add(a: Moments, b: Moments) -> Moments {
    return Moments(
        min(a.low, b.low),
        a.count + b.count,
        max(a.high, b.high),
        max(a.radius, b.radius),
        a.sum + b.sum,
        max(a.top, b.top),
        a.squares + b.squares,
        min(a.bottom, b.bottom),
        a.products + b.products,
    );
}

fn point(p: vec3f) -> Moments {
    let radius = length(p.xz);
    return Moments(p, 1.0, p, radius, p, p.y + SLOPE * radius, p * p, p.y - SLOPE * radius, p * p.yzx);
}

fn fans(count: u32) -> u32 {
    return (count + FAN - 1u) / FAN;
}

fn sum_of(first: u32, end: u32) -> Moments {
    var sum = empty();
    for (var index = first; index < end; index++) {
        sum = add(sum, partial[index]);
    }
    return sum;
}

@compute @workgroup_size(64)
fn gather(@builtin(global_invocation_id) id: vec3u) {
    let fan = invocation(id);
    if fan >= dispatch.count {
        return;
    }
    var sum = empty();
    // Neighbouring invocations read neighbouring commands.
    for (var index = fan; index < page.commands; index += dispatch.count) {
        // `piece` branches on uniforms, so Mesa 22 would compile this again in every frame of a growing plant.
        let c = command(index);
        if kind_of(c) != NOTHING {
            let frame = frames[index];
            let scale = page.ln_model_transform.scale;
            let end = frame.position * scale;
            sum = add(sum, add(point(end - heading(frame.rotation) * (length_of(c) * scale)), point(end)));
        }
    }
    for (var index = fan; index < load.facets; index += dispatch.count) {
        for (var k = 0u; k < 3u; k++) {
            sum = add(sum, point(facets[index].corners[k].position * page.ln_model_transform.scale));
        }
    }
    partial[fan] = sum;
}

@compute @workgroup_size(64)
fn merge(@builtin(global_invocation_id) id: vec3u) {
    let fan = invocation(id);
    if fan < dispatch.count {
        let gathered = fans(load.items);
        partial[gathered + fan] = sum_of(fan * FAN, min((fan + 1u) * FAN, gathered));
    }
}

@compute @workgroup_size(1)
fn finish() {
    let gathered = fans(load.items);
    var sum = sum_of(gathered, gathered + fans(gathered));
    if page.first > 0u {
        sum = add(sum, total);
    }
    total = sum;
}
