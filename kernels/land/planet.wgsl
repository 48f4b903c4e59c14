// A planet's ground under a window of cells on one face of a cube, for the slot `place`.

//@ import place/contract
//@ import shared/midpoint
//@ import shared/woodland
//@ import terrain/* continents

struct Window {
    land: Woodland,
    // Its lowest cell, the cells along its side, and the units along a cell's.
    low: vec2i,
    side: i32,
    cell: i32,
    axis: u32,
    sign: f32,
    // Where its trees start.
    first: u32,
    seed: u32,
    // The place of the scene's site, and the radius in units that is left open around it.
    site: vec3i,
    clearing: f32,
}

@group(0) @binding(2) var<uniform> window: Window;

// How far a place is outside the sphere, in units. The squares are summed in halves, as they do not fit.
fn excess(place: vec3i) -> f32 {
    let high = (place + 32768) >> vec3u(16u);
    let low = place - (high << vec3u(16u));
    let excess = f32(dot(high, high) - 24576 * 24576) * 4294967296.0 + f32(dot(high, low)) * 131072.0;
    return (excess + dot(vec3f(low), vec3f(low))) / (2.0 * SPHERE);
}

// The same for the mesh, whose first midpoints are rounded by up to a quarter of a metre on Earth.
fn mesh_excess(direction: vec3f) -> f32 {
    let ends = select(vec3i(-i32(SPHERE)), vec3i(i32(SPHERE)), direction >= vec3f());
    var apex = vec3i(0, ends.y, 0);
    var left = vec3i(ends.x, 0, 0);
    var right = vec3i(0, 0, ends.z);
    for (var depth = 0u; depth < 16u; depth++) {
        let middle = midpoint(left, right);
        let across = cross(direction_of(apex), direction_of(middle));
        left = select(right, left, dot(across, direction) * dot(across, direction_of(left)) > 0.0);
        right = apex;
        apex = middle;
    }
    return excess(apex);
}

fn along_axes(v: vec3i) -> vec3i {
    return select(select(v.yzx, v.zxy, window.axis == 0u), v, window.axis == 2u);
}

fn elevation_at(place: vec3i) -> f32 {
    return clamp(terrain(place), -1.0, 1.0);
}

fn metres_of(place: vec3i) -> vec3i {
    return vec3i(vec3f(place) * (planet.radius / SPHERE));
}

fn ln_land_at(c: Candidate, shift: vec2f) -> Land {
    let across = c.ln_cell * window.cell + vec2i((shift + 0.5) * f32(window.cell));
    let flat = (vec2f(c.ln_cell) + 0.5) * f32(window.cell) / SPHERE;
    let out = sqrt(max(1.0 - dot(vec2f(across) / SPHERE, vec2f(across) / SPHERE), 0.0));
    var land: Land;
    // The rest belongs to the other faces.
    if all(abs(flat) < vec2f(0.9)) && all(abs(vec2f(across)) <= vec2f(out * SPHERE)) {
        let rough = along_axes(vec3i(across, i32(out * SPHERE * window.sign)));
        let up = direction_of(rough);
        let place = rough + along_axes(vec3i(0, 0, i32(round((mesh_excess(up) - excess(rough)) / out * window.sign))));
        let unit = planet.radius / SPHERE;
        let elevation = elevation_at(place);
        let raised = place + vec3i(round(up * (elevation * planet.amplitude / unit)));
        let cover = cover_at(window.land, metres_of(raised), vec3f(), up.y, elevation, 0.0, 0.0);
        let is_open = length(between(place, window.site)) < window.clearing;
        let warmth = warmth_at(window.land, up.y, elevation);
        land = Land(select(cover, 0.0, is_open), elevation * planet.amplitude, warmth, vec2f(), place, raised);
    }
    return land;
}

fn ln_soil_of(land: Land) -> f32 {
    let up = direction_of(land.ln_place);
    let east = normalize(cross(select(vec3f(0.0, 1.0, 0.0), vec3f(1.0, 0.0, 0.0), abs(up.y) > 0.9), up));
    let stride = f32(window.cell);
    let beside = vec2f(elevation_at(land.ln_place + vec3i(east * stride)), elevation_at(land.ln_place + vec3i(cross(up, east) * stride)));
    let slope = (beside * planet.amplitude - land.height) / (stride * planet.radius / SPHERE);
    return 1.0 - smoothstep(0.1, 0.17, 1.0 - inverseSqrt(1.0 + dot(slope, slope)));
}

fn ln_look_of(c: Candidate, land: Land) -> u32 {
    let stand = 2.0 + 1.5 * patches(window.land, metres_of(land.ln_raised), vec3f(), max(window.land.levels.z - 1, 0));
    return ln_choose_tree(c.key, stand, land.ln_warmth);
}
