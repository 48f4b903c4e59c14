// Pieces smaller than a pixel or two, which the cull kernel has plotted into a grid.

//@ import instance
//@ import screen

@group(1) @binding(6) var<storage, read> ln_specks: array<u32>;

// shape.x: the number of the corner.
@vertex
fn specks(vertex: Vertex) -> @builtin(position) vec4f {
    return screen_corner(u32(vertex.shape.x));
}

// The cells under the four quarters of a pixel.
fn cells_at(pixel: vec2f) -> vec4u {
    let low = vec2u((pixel - 0.25) / view.pixels * vec2f(view.ln_grid));
    let high = vec2u((pixel + 0.25) / view.pixels * vec2f(view.ln_grid));
    let rows = vec2u(low.y, high.y) * view.ln_grid.x;
    return vec4u(ln_specks[rows.x + low.x], ln_specks[rows.x + high.x], ln_specks[rows.y + low.x], ln_specks[rows.y + high.x]);
}

fn nearest(cells: vec4u) -> u32 {
    return max(max(cells.x, cells.y), max(cells.z, cells.w));
}

fn depth_of(speck: u32) -> f32 {
    return bitcast<f32>((speck & ~511u) >> 1u);
}

struct Shaded {
    @location(0) colour: vec4f,
    @builtin(frag_depth) depth: f32,
}

@fragment
fn lit_specks(@builtin(position) position: vec4f) -> Shaded {
    let cells = cells_at(position.xy);
    let speck = nearest(cells);
    if speck == 0u {
        discard;
    }
    let local = unproject(position.xy, depth_of(speck));
    let surface = surface_at(local, towards_eye(local));
    let own = select(plant_material.twig, mix(plant_material.leaf, plant_material.leaf_tint, 0.5), (speck & 256u) != 0u);
    // A speck shows all its sides at once, so it is lit by how much of the lit side faces us.
    let phase = 0.35 + 0.3 * dot(surface.to_eye, environment.towards_sun);
    let sun = sunlight(surface.position) * phase * sun_visibility(surface.position, environment.towards_sun * 1.7, 1.0);
    let colour = shown(painted(speck & 255u, own) * (sun + ambient(surface.normal, open_sky(in_plant(local)))), surface.position, surface.normal).rgb;
    // A line is one cell wide, and should weigh as much as the thinnest ribbon.
    let cover = min(dot(vec4f(cells != vec4u()), vec4f(LEAST_RADIUS_PIXELS)), 1.0);
    return Shaded(vec4f(colour * cover, cover), depth_of(speck));
}

@fragment
fn speck_depth(@builtin(position) position: vec4f) -> @builtin(frag_depth) f32 {
    return depth_of(nearest(cells_at(position.xy)));
}
