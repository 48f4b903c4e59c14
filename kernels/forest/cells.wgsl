// Places a planet's trees in the cells around the camera, on one face of a cube.
//
// A cell is a column along the face's axis, and has at most one tree, which depends on nothing but the
// cell. The window of cells wraps around, so only those that have just come into it are worked out.

//@ import shared/dispatch
//@ import shared/midpoint
//@ import shared/species
//@ import shared/woodland
//@ import terrain/* continents
//@ pass place over cells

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
}

@group(0) @binding(2) var<uniform> window: Window;
// A hash of the cell that each tree was placed for.
@group(0) @binding(3) var<storage, read_write> keys: array<u32>;

// How far a place is outside the sphere, in units. The squares are summed in halves, as they do not fit.
fn excess(place: vec3i) -> f32 {
    let high = (place + 32768) >> vec3u(16u);
    let low = place - (high << vec3u(16u));
    return (f32(dot(high, high) - 24576 * 24576) * 4294967296.0 + f32(dot(high, low)) * 131072.0 + dot(vec3f(low), vec3f(low))) / (2.0 * SPHERE);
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

fn tree_in(cell: vec2i, key: u32) -> Tree {
    let across = cell * window.cell + vec2i((vec2f(random(key + 3u), random(key + 4u)) * 0.8 + 0.1) * f32(window.cell));
    let flat = (vec2f(cell) + 0.5) * f32(window.cell) / SPHERE;
    let out = sqrt(max(1.0 - dot(vec2f(across) / SPHERE, vec2f(across) / SPHERE), 0.0));
    var tree = Tree(vec3i(), NO_TREE);
    // A loop that runs once, which a software adapter can skip.
    for (var is_ours = all(abs(flat) < vec2f(0.9)) && all(abs(vec2f(across)) <= vec2f(out * SPHERE)); is_ours; is_ours = false) {
        let rough = along_axes(vec3i(across, i32(out * SPHERE * window.sign)));
        let up = direction_of(rough);
        let place = rough + along_axes(vec3i(0, 0, i32(round((mesh_excess(up) - excess(rough)) / out * window.sign))));
        let unit = planet.radius / SPHERE;
        let elevation = elevation_at(place);
        let raised = place + vec3i(round(up * (elevation * planet.amplitude / unit)));
        let metres = vec3i(vec3f(raised) * unit);
        let cover = cover_at(window.land, metres, vec3f(), up.y, elevation, 0.0, 0.0);
        for (var may_stand = random(key + 5u) < cover; may_stand; may_stand = false) {
            let east = normalize(cross(select(vec3f(0.0, 1.0, 0.0), vec3f(1.0, 0.0, 0.0), abs(up.y) > 0.9), up));
            let stride = f32(window.cell);
            let beside = vec2f(elevation_at(place + vec3i(east * stride)), elevation_at(place + vec3i(cross(up, east) * stride)));
            let slope = (beside - elevation) * planet.amplitude / (stride * unit);
            let steepness = 1.0 - inverseSqrt(1.0 + dot(slope, slope));
            let stand = 2.0 + 1.5 * patches(window.land, metres, vec3f(), max(window.land.levels.z - 1, 0));
            if random(key + 5u) < cover * (1.0 - smoothstep(0.1, 0.17, steepness)) {
                tree = Tree(raised, choose_tree(key, stand, warmth_at(window.land, up.y, elevation)));
            }
        }
    }
    return tree;
}

@compute @workgroup_size(64)
fn place(@builtin(global_invocation_id) id: vec3u) {
    ln_load_seed();
    let side = u32(window.side);
    let index = min(invocation(id), dispatch.count - 1u);
    // Adding a multiple of the side keeps the remainder's operands positive.
    let wrapped = vec2u(index % side, index / side) + side - vec2u(window.low + window.side * (0x20000000 / window.side)) % side;
    let cell = window.low + vec2i(wrapped % side);
    let key = hash(ln_hash_cell(vec3u(bitcast<vec2u>(cell), window.axis + 3u * u32(window.sign > 0.0)), window.seed)) | 1u;
    for (var is_new = index == invocation(id) && keys[window.first + index] != key; is_new; is_new = false) {
        keys[window.first + index] = key;
        trees[window.first + index] = tree_in(cell, key);
    }
}
